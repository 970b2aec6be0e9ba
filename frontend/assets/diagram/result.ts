/** The diagram block of a result. */

import { dataIn, html } from "../dom";
import { type Format, offerImages } from "../save";
import { saveDiagram } from "./image";
import type { Model } from "./logic";
import { type Chain, stateDiagram } from "./states";
import { DiagramView } from "./view";

interface Solved extends Model {
  /** Each name's reliability and probability of failure, as text. */
  values: Record<string, [string, string]>;
  importance: Record<string, number>;
  /** For a common-cause event, the elements that it fails. */
  stands_for: Record<string, string[]>;
}

export function showDiagram(panel: HTMLElement): void {
  if (panel.dataset.diagram === "states") panel.append(stateDiagram(dataIn<Chain>(panel)));
  else showLogic(panel);
  const download = (format: Format) => saveDiagram(panel.querySelector(".canvas > svg")!, panel.querySelector("h3")!.textContent!, format);
  if (panel.querySelector(".canvas")) offerImages(panel, "diagram", download);
}

function showLogic(panel: HTMLElement): void {
  const model = dataIn<Solved>(panel);
  const [values, importance, standsFor] = [new Map(Object.entries(model.values)), new Map(Object.entries(model.importance)), new Map(Object.entries(model.stands_for))];
  const coloured = html("input", { type: "checkbox", checked: true, onchange: () => view.draw() });
  const view = new DiagramView({
    model: () => model,
    note: (name, asTree) => values.get(name)?.[Number(asTree)] ?? "",
    heat: (name) => (coloured.checked ? importance.get(name) : undefined),
  });
  if (importance.size) view.tools.append(html("label", {}, coloured, "Shade by share of risk"));
  panel.append(view.element, html("p", { class: "muted" }, "Figures are reliabilities in the block diagram, and probabilities of failure in the fault tree."));
  for (const chooser of panel.closest(".result")!.querySelectorAll("[data-lights]")) {
    chooser.addEventListener("click", () => {
      view.light(dataIn<string[]>(chooser.parentElement!).flatMap((name) => standsFor.get(name) ?? [name]));
      panel.scrollIntoView({ block: "nearest" });
    });
  }
}
