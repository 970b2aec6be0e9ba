/** The measures as a grid, which offers the study's own assets and criteria. */

import { type Option, button, html } from "../../dom";
import { grid } from "../../form/grid";
import type { Context, Slot } from "../../form/schema";
import { readNumber, withoutEmpty, written } from "../../form/values";
import { repeatGuard, unlessEmpty } from "../../form/whole";
import { type Scales, isScores } from "./questionnaire";

const FIXED = 4;

function criteriaOf(assets: Record<string, any>, scales: Scales): Option[] {
  const cases = Object.values(assets).flatMap((asset) => [asset, ...Object.values(asset?.scenarios ?? {})]);
  const answers = cases.flatMap((own) => Object.entries(own?.vulnerability ?? {}));
  const keys = new Set(answers.flatMap(([key, score]) => [key, ...(isScores(score) ? Object.keys(score) : [])]));
  return [...keys].map((key) => [key, scales[key]?.title ?? key]);
}

function measureOf([, asset, cost, scenarios, ...pairs]: string[]): object {
  const number = (text = "") => (text.trim() ? readNumber(text.trim()) : null);
  const reduces = pairs.flatMap((key, n) => (n % 2 === 0 && (key || pairs[n + 1]) ? [[key, number(pairs[n + 1])]] : []));
  const against = unlessEmpty(scenarios.split(",").map((name) => name.trim()).filter(Boolean));
  const parts = { asset: asset || undefined, cost: number(cost) ?? undefined, reduces: unlessEmpty(Object.fromEntries(reduces)), scenarios: against };
  return withoutEmpty(Object.entries(parts));
}

export function measureGrid(slot: Slot, assets: Slot, scales: Scales, context: Context) {
  const holder = html("div", { class: "measures" });
  const given = Object.entries<any>(slot.get() ?? {});
  let rows = given.map(([name, own]) => [name, own?.asset, own?.cost, own?.scenarios, ...Object.entries(own?.reduces ?? {}).flat()].map(written));
  let pairs = Math.max(2, ...rows.map((row) => (row.length - FIXED) / 2));
  const guard = repeatGuard(() => rows.map((row) => row[0].trim()), context);

  function changed(filled: string[][]) {
    rows = filled;
    slot.set(unlessEmpty(Object.fromEntries(rows.map((row) => [row[0].trim(), measureOf(row)]))));
    guard.check();
  }

  function draw() {
    const options = criteriaOf(assets.get() ?? {}, scales);
    const columns = [
      { title: "Measure" },
      { title: "Asset", options: Object.keys(assets.get() ?? {}).map((name): Option => [name, name]) },
      { title: "Cost" },
      { title: "Only in scenarios" },
      ...Array.from({ length: pairs }, (_, n) => [{ title: n ? `Lowers (${n + 1})` : "Lowers", options }, { title: n ? `By points (${n + 1})` : "By points" }]).flat(),
    ];
    rows = rows.map((row) => columns.map((_, n) => row[n] ?? ""));
    const sheet = grid({ label: "Measures", columns, rows: [...rows], changed, pathOf: (row) => `${slot.path}.${row[0].trim()}` });
    holder.replaceChildren(sheet, guard.line, button("Add a column for a further criterion", () => (pairs++, draw())));
  }

  /** Follows a new name of an asset, or of a scenario of the asset `owner`. */
  function rename(from: string, to: string, owner?: string) {
    for (const row of rows) {
      if (owner === undefined && row[1] === from) row[1] = to;
      if (row[1] === owner) row[3] = row[3].split(",").map((name) => (name.trim() === from ? to : name.trim())).join(", ");
    }
    changed(rows);
  }

  draw();
  return { element: holder, draw, rename };
}
