/** Wakes up whatever the page holds. The heavy parts load only where they are used. */

import { followRuns } from "./progress";

const all = <E extends HTMLElement>(selector: string) => [...document.querySelectorAll<E>(selector)];

for (const form of all<HTMLFormElement>("[data-confirm]")) {
  form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
}
for (const form of all<HTMLFormElement>("[data-keep-file]")) import("./upload").then((code) => code.keepFile(form));
for (const form of all<HTMLFormElement>("[data-json-form]")) import("./form/form").then((code) => code.startForm(form));
for (const panel of all("[data-charts]")) import("./charts").then((code) => code.showCharts(panel));
for (const panel of all("[data-diagram]")) import("./diagram/result").then((code) => code.showDiagram(panel));
followRuns(all("[data-poll]"));
addEventListener("beforeprint", () => all<HTMLDetailsElement>("details.table").forEach((table) => (table.open = true)));
