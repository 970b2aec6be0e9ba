/** A decision's criteria, and all that has a row or a column for each of them. */

import { html, tabs } from "../dom";
import { type Widget, section } from "../form/fields";
import { type Column, grid } from "../form/grid";
import { hints, inside } from "../form/schema";
import { repeatGuard, studyOf } from "../form/whole";
import { type Criterion, type Line, type Source, asStored, draftOf, linkAt, nameOf, store } from "./decision/draft";
import { type Figures, linkList, pick } from "./decision/links";
import { SAATY, matrix } from "./decision/matrix";

const SOURCES: Source[] = ["given", "pairwise", "expert_ranks"];
const COLUMNS: Column[] = [
  { title: "Criterion" },
  { title: "Goal", options: [["max", "More is better"], ["min", "Less is better"]] },
  ...["Unit", "Limit", "Concession"].map((title) => ({ title })),
];

const decision: Widget = (schema, slot, context) => {
  const study = studyOf(slot, context);
  const draft = draftOf(study.get());
  const [values, links, weights, comparisons, roles] = [html("div"), html("div"), html("div"), html("div"), html("div", { class: "fields" })];
  const guards = [() => draft.criteria.map(nameOf), () => draft.alternatives.map(nameOf)].map((names) => repeatGuard(names, context));
  const path = (key: string) => inside(study, key).path;
  const save = () => (store(draft, study), guards.forEach((guard) => guard.check()));

  /** What a linked cell shows. Typing over it ends the link. */
  function linked(line: Line, criterion: Criterion): string | undefined {
    const link = linkAt(draft, line, criterion);
    return link && `from ${context.allStudies!.find((own) => own.id === link.study)?.name ?? "a study"}`;
  }

  /** A grid with a column for each criterion, after a column of names if there is a `heading`. */
  function byCriterion(label: string, lines: Line[], heading: string, pathOf: (row: string[], n: number) => string, changed: (lines: Line[]) => void) {
    const { criteria } = draft;
    const cellsOf = (line: Line) => [...(heading ? [line.name] : []), ...criteria.map((own) => linked(line, own) ?? line.cells.get(own) ?? "")];
    const known = new Map(lines.map((line) => [cellsOf(line), line]));
    const read = (row: string[]) => {
      const line = known.get(row) ?? known.set(row, { name: "", cells: new Map() }).get(row)!;
      if (heading) line.name = row[0];
      row.slice(heading ? 1 : 0).forEach((text, n) => {
        if (text === linked(line, criteria[n])) return;
        draft.links = draft.links.filter((link) => link !== linkAt(draft, line, criteria[n]));
        line.cells.set(criteria[n], text);
      });
      return line;
    };
    const columns = [...(heading ? [heading] : []), ...criteria.map(nameOf)].map((title) => ({ title }));
    return grid({ label, columns, rows: [...known.keys()], pathOf, changed: (rows) => changed(rows.map(read)) });
  }

  function drawValues() {
    const pathOf = (row: string[]) => `${path("alternatives")}.${row[0].trim()}`;
    const changed = (lines: Line[]) => ((draft.alternatives = lines), save(), drawLinks(), drawComparisons());
    values.replaceChildren(byCriterion("Alternatives", draft.alternatives, "Alternative", pathOf, changed));
  }

  function drawLinks() {
    const { figures } = hints(schema) as { figures: Figures };
    links.replaceChildren(linkList(draft, context.allStudies!, figures, path("alternatives"), () => (save(), drawValues())));
  }

  function givenWeight(criterion: Criterion): HTMLElement {
    const oninput = (event: any) => (draft.weights.set(criterion, event.target.value), save());
    const input = html("input", { value: draft.weights.get(criterion), placeholder: "1", "aria-label": `Weight of ${nameOf(criterion)}`, oninput });
    return html("label", { "data-path": `${slot.path}.${nameOf(criterion)}.weight` }, nameOf(criterion), input);
  }

  function drawWeights() {
    const help = (text: string) => html("small", {}, text);
    if (!draft.criteria.length) {
      weights.replaceChildren(help("Name the criteria first."));
    } else if (draft.source === "given") {
      weights.replaceChildren(help("On any scale. They are scaled to sum to 1."), html("div", { class: "weights" }, ...draft.criteria.map(givenWeight)));
    } else if (draft.source === "pairwise") {
      const pairs = matrix("Pairwise comparison", path("pairwise"), asStored(draft.criteria), draft.pairwise, save);
      weights.replaceChildren(help(`How much more does the row matter than the column? ${SAATY}`), pairs);
    } else {
      const ranks = byCriterion("Experts' ranks", draft.experts, "", (_, n) => `${path("expert_ranks")}.${n}`, (lines) => ((draft.experts = lines), save()));
      ranks.dataset.path = path("expert_ranks");
      weights.replaceChildren(help("A row for each expert. 1 is the most important, and a tie for first is 1.5 and 1.5."), ranks);
    }
  }

  function comparison(criterion: Criterion): HTMLElement {
    const [name, holder] = [nameOf(criterion), html("div")];
    const pairs = draft.comparisons.get(criterion) ?? new Map();
    const draw = () =>
      holder.replaceChildren(box.checked ? matrix(`Alternatives under ${name}`, `${path("comparisons")}.${name}`, asStored(draft.alternatives), pairs, save) : "");
    const toggle = () => (box.checked ? draft.comparisons.set(criterion, pairs) : draft.comparisons.delete(criterion), save(), draw());
    const box: HTMLInputElement = html("input", { type: "checkbox", checked: draft.comparisons.has(criterion), onchange: toggle });
    draw();
    return html("div", {}, html("label", {}, box, `Under ${name}`), holder);
  }

  function role(key: "dominant" | "cost", title: string, none: string): HTMLElement {
    const chooser = pick(draft.criteria, draft[key], (criterion) => ((draft[key] = criterion), save()), title, none);
    chooser.id = `role-${key}`;
    return html("div", { class: "field", "data-path": path(key) }, html("label", { for: chooser.id }, title), chooser);
  }

  const drawComparisons = () => comparisons.replaceChildren(...draft.criteria.map(comparison));
  const drawRoles = () => roles.replaceChildren(role("dominant", "Dominant criterion", "The heaviest"), role("cost", "Cost criterion", "The one called cost"));
  const drawAll = () => [drawValues, drawLinks, drawWeights, drawComparisons, drawRoles].forEach((draw) => draw());

  const criteria = grid({
    label: "Criteria",
    columns: COLUMNS,
    rows: [...draft.criteria],
    pathOf: (row) => `${slot.path}.${nameOf(row)}`,
    changed: (rows) => ((draft.criteria = rows), save(), drawAll()),
  });
  const sources = tabs(["Given", "Compared in pairs", "Ranked by experts"], SOURCES.indexOf(draft.source), (n) => ((draft.source = SOURCES[n]), save(), drawWeights()));
  const judged = html(
    "details",
    { class: "field", open: draft.comparisons.size > 0 },
    html("summary", {}, "Compare the alternatives in pairs"),
    html("small", {}, `For a criterion that has no figures, leave its column above empty. How much better is the row than the column? ${SAATY}`),
    comparisons,
  );
  drawAll();
  return html(
    "div",
    { class: "wide" },
    section(schema, slot, criteria, guards[0].line),
    section({ title: "Alternatives", description: "A row for each, with its value under each criterion." }, inside(study, "alternatives"), values, guards[1].line, links),
    judged,
    section({ title: "Weights" }, inside(study, "weights"), sources, weights),
    roles,
  );
};

export default decision;
