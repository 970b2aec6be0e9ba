/** Wakes up whatever the page holds. The heavy parts load only where they are used. */

import { followRuns } from "./progress";
import askFirst from "./start/confirm";

const all = <E extends HTMLElement>(selector: string) => [...document.querySelectorAll<E>(selector)];

all<HTMLFormElement>("[data-confirm]").forEach(askFirst);
for (const form of all<HTMLFormElement>("[data-json-form]")) import("./form/form").then((code) => code.startForm(form));
for (const panel of all("[data-charts]")) import("./charts").then((code) => code.showCharts(panel));
for (const panel of all("[data-diagram]")) import("./diagram/result").then((code) => code.showDiagram(panel));
for (const element of all("[data-start]")) import(`./start/${element.dataset.start}.ts`).then((code) => code.default(element));
followRuns(all("[data-poll]"));
addEventListener("beforeprint", () => all<HTMLDetailsElement>("details.table").forEach((table) => (table.open = true)));
