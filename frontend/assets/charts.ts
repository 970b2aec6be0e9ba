/** A panel of a result: one chart, or several alternatives, with its controls. */

import { button, dataIn, html, tabs } from "./dom";
import { type Chart, isTimeline } from "./plots/chart";
import { draw, move, saveImage } from "./plots/draw";
import { offerImages } from "./save";

function zoomControls(plot: HTMLElement, reset: () => void): HTMLElement {
  const step = (sign: string, label: string, scale: number, shift = 0) => button(sign, () => move(plot, scale, shift), { "aria-label": label, title: label });
  const steps = [step("+", "Zoom in", 0.5), step("−", "Zoom out", 2), step("←", "Earlier", 1, -0.5), step("→", "Later", 1, 0.5)];
  return html("div", { class: "row tools" }, ...steps, button("Show all", reset), html("span", { class: "muted" }, "Drag across the plot to zoom in on a period."));
}

export function showCharts(panel: HTMLElement): void {
  const charts = dataIn<Chart[]>(panel);
  const plot = panel.querySelector<HTMLElement>(".plot")!;
  let shown = charts[0];
  const show = (chart: Chart) => {
    shown = chart;
    panel.querySelector("figcaption")!.textContent = chart.note;
    return draw(plot, chart);
  };
  if (charts.length > 1) panel.querySelector(".tabs")!.replaceWith(tabs(charts.map((chart) => chart.title), 0, (index) => show(charts[index])));
  if (charts.some(isTimeline)) plot.before(zoomControls(plot, () => show(shown)));
  const title = () => [shown.group, shown.title].filter(Boolean).join(": ");
  show(shown).then(() => offerImages(panel, "plot", (format) => saveImage(plot, title(), format)));
}
