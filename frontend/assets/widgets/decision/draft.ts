/** A decision as it is being typed. Things are tied to each other and not to names, so that renaming loses nothing. */

import { type Slot, inside } from "../../form/schema";
import { readNumber, withoutEmpty, written } from "../../form/values";
import { unlessEmpty } from "../../form/whole";

/** A row of the criteria's grid: name, goal, unit, limit and concession. */
export type Criterion = string[];
/** An alternative with its values, or an expert with their ranks. */
export interface Line { name: string; cells: Map<Criterion, string> }
export type Pairs<T> = Map<T, Map<T, string>>;
export interface Link { alternative?: Line; criterion?: Criterion; study: string; figure: string; time: string }
export type Source = "given" | "pairwise" | "expert_ranks";

export interface Draft {
  criteria: Criterion[];
  alternatives: Line[];
  links: Link[];
  source: Source;
  weights: Map<Criterion, string>;
  pairwise: Pairs<Criterion>;
  experts: Line[];
  comparisons: Map<Criterion, Pairs<Line>>;
  dominant?: Criterion;
  cost?: Criterion;
}

export const nameOf = (item: Criterion | Line): string => (Array.isArray(item) ? item[0] : item.name).trim();
export const linkAt = (draft: Draft, alternative: Line, criterion: Criterion) =>
  draft.links.find((link) => link.alternative === alternative && link.criterion === criterion);

const numberIn = (text?: string) => (text?.trim() ? readNumber(text.trim()) : undefined);

function pairsOf<T>(items: T[], matrix: any): Pairs<T> {
  return new Map(items.map((row, i) => [row, new Map(items.map((column, j) => [column, written(matrix?.[i]?.[j])]))]));
}

function matrixOf<T>(items: T[], pairs: Pairs<T>): unknown[][] {
  return items.map((row) => items.map((column) => (row === column ? 1 : (numberIn(pairs.get(row)?.get(column)) ?? null))));
}

export function draftOf(spec: any): Draft {
  const given = Object.entries<any>(spec.criteria ?? {});
  const criteria = given.map(([name, own]) => [name, own?.goal, own?.unit, own?.limit, own?.concession].map(written));
  const named = (name: string) => criteria.find((criterion) => criterion[0] === name);
  const links: Link[] = [];
  const alternatives = Object.entries<any>(spec.alternatives ?? {}).map(([name, values]) => {
    const alternative: Line = { name, cells: new Map() };
    for (const criterion of criteria) {
      const value = values?.[criterion[0]];
      if (!value || typeof value !== "object") alternative.cells.set(criterion, written(value));
      else links.push({ alternative, criterion, study: value.from?.study ?? "", figure: written(value.figure), time: written(value.time) });
    }
    return alternative;
  });
  const compared = criteria.filter(([name]) => Object.hasOwn(spec.comparisons ?? {}, name));
  const ranks: any[] = Array.isArray(spec.expert_ranks) ? spec.expert_ranks : [];
  return {
    criteria,
    alternatives,
    links,
    source: spec.pairwise ? "pairwise" : spec.expert_ranks ? "expert_ranks" : "given",
    weights: new Map(criteria.map((criterion, n) => [criterion, written(given[n][1]?.weight)])),
    pairwise: pairsOf(criteria, spec.pairwise),
    experts: ranks.map((own) => ({ name: "", cells: new Map(criteria.map((criterion, n) => [criterion, written(own?.[n])])) })),
    comparisons: new Map(compared.map((criterion) => [criterion, pairsOf(alternatives, spec.comparisons[criterion[0]])])),
    dominant: named(spec.dominant),
    cost: named(spec.cost),
  };
}

const byName = <T extends Criterion | Line>(items: T[], value: (item: T) => unknown) =>
  withoutEmpty(items.map((item) => [nameOf(item), value(item)]));

/** In the order in which they are stored, where names that are whole numbers come first. */
export const asStored = <T extends Criterion | Line>(items: T[]): T[] => Object.values(byName(items, (item) => item));

export function store(draft: Draft, study: Slot): void {
  const [criteria, alternatives] = [asStored(draft.criteria), asStored(draft.alternatives)];
  const rule = (criterion: Criterion) => {
    const [, goal, unit, limit, concession] = criterion;
    const weight = draft.source === "given" ? numberIn(draft.weights.get(criterion)) : undefined;
    const parts = { goal: goal || undefined, weight, limit: numberIn(limit), concession: numberIn(concession), unit: unit.trim() || undefined };
    return withoutEmpty(Object.entries(parts));
  };
  const value = (alternative: Line, criterion: Criterion) => {
    const link = linkAt(draft, alternative, criterion);
    if (!link) return numberIn(alternative.cells.get(criterion));
    return withoutEmpty(Object.entries({ from: link.study ? { study: link.study } : undefined, figure: link.figure || undefined, time: numberIn(link.time) }));
  };
  const chosen = (criterion?: Criterion) => (criterion && criteria.includes(criterion) ? nameOf(criterion) : undefined);
  const compared = criteria.filter((criterion) => draft.comparisons.has(criterion));
  const ranks = draft.experts.map((expert) => criteria.map((criterion) => numberIn(expert.cells.get(criterion)) ?? null));
  const fields = {
    criteria: unlessEmpty(byName(criteria, rule)),
    alternatives: unlessEmpty(byName(alternatives, (alternative) => byName(criteria, (criterion) => value(alternative, criterion)))),
    pairwise: draft.source === "pairwise" ? matrixOf(criteria, draft.pairwise) : undefined,
    expert_ranks: draft.source === "expert_ranks" ? ranks : undefined,
    comparisons: unlessEmpty(byName(compared, (criterion) => matrixOf(alternatives, draft.comparisons.get(criterion)!))),
    dominant: chosen(draft.dominant),
    cost: chosen(draft.cost),
  };
  for (const [key, own] of Object.entries(fields)) inside(study, key).set(own);
}
