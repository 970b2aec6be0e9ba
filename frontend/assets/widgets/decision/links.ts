/** Values that come from other studies of the project. Each study offers the figures that its kind has. */

import { type Option, button, html, select } from "../../dom";
import type { Linkable } from "../../form/schema";
import { type Criterion, type Draft, type Line, type Link, linkAt, nameOf } from "./draft";

export type Figures = Record<string, Option[]>;

export function pick<T extends Criterion | Line>(items: T[], chosen: T | undefined, choose: (item?: T) => void, label: string, none = "") {
  const options = items.map((item, n): Option => [String(n), nameOf(item)]);
  const place = chosen && items.includes(chosen) ? String(items.indexOf(chosen)) : "";
  return select([["", none], ...options], place, (n) => choose(n ? items[Number(n)] : undefined), { "aria-label": label });
}

export function linkList(draft: Draft, studies: Linkable[], figures: Figures, path: string, changed: () => void): HTMLElement {
  const holder = html("div");
  const offered = studies.filter((study) => study.kind in figures);
  const figuresOf = (id: string): Option[] => figures[offered.find((study) => study.id === id)?.kind ?? ""] ?? [];

  function update(link: Link, change: Partial<Link>) {
    const label = document.activeElement?.getAttribute("aria-label");
    Object.assign(link, change);
    const known = figuresOf(link.study).map(([key]) => key);
    if ("study" in change && !known.includes(link.figure)) link.figure = known[0] ?? "";
    changed();
    draw();
    [...holder.querySelectorAll("select")].find((control) => control.getAttribute("aria-label") === label)?.focus();
  }

  function line(link: Link, n: number): HTMLElement {
    const label = (title: string) => `${title}, link ${n + 1}`;
    const controls = [
      pick(draft.alternatives, link.alternative, (alternative) => update(link, { alternative }), label("Alternative")),
      pick(draft.criteria, link.criterion, (criterion) => update(link, { criterion }), label("Criterion")),
      select([["", ""], ...offered.map((own): Option => [own.id, own.name])], link.study, (study) => update(link, { study }), { "aria-label": label("Study") }),
      select(figuresOf(link.study), link.figure, (figure) => update(link, { figure }), { "aria-label": label("Figure") }),
      html("input", { value: link.time, "aria-label": label("At time"), oninput: (event) => ((link.time = event.target.value), changed()) }),
      button("×", () => (draft.links.splice(n, 1), changed(), draw()), { class: "link", "aria-label": `Remove link ${n + 1}` }),
    ];
    // A link that lacks its cell is not saved, so the browser must ask for it.
    for (const control of controls.slice(0, 3)) control.setAttribute("required", "");
    const { alternative, criterion } = link;
    const placed = alternative && criterion;
    if (placed && linkAt(draft, alternative, criterion) !== link) (controls[1] as HTMLSelectElement).setCustomValidity("This value is linked already.");
    const place = placed && `${path}.${nameOf(alternative)}.${nameOf(criterion)}`;
    return html("tr", { "data-path": place }, html("th", { scope: "row" }, String(n + 1)), ...controls.map((control) => html("td", {}, control)));
  }

  function draw() {
    const titles = ["Alternative", "Criterion", "Study", "Figure", "At time, if it has several"];
    const head = html("tr", {}, html("td"), ...titles.map((title) => html("th", { scope: "col" }, title)), html("td"));
    const body = html("tbody", {}, ...draft.links.map(line));
    const table = html("table", { "aria-label": "Values from other studies", style: "--columns: 5" }, html("thead", {}, head), body);
    const add = () => (draft.links.push({ study: "", figure: "", time: "" }), draw());
    holder.replaceChildren(
      draft.links.length ? html("div", { class: "sheet" }, html("div", { class: "scroll" }, table)) : "",
      offered.length ? button("Take a value from another study", add) : html("small", {}, "Once the project has other studies, values can be taken from them."),
    );
  }

  draw();
  return holder;
}
