/** For a widget that edits several fields of a study which must stay in step. */

import { html } from "../dom";
import type { Context, Slot } from "./schema";

/** The study that holds this field. */
export function studyOf(slot: Slot, context: Context): Slot {
  const path = slot.path.split(".").slice(0, -1).join(".");
  return { path, get: () => context.value.spec, set: (value) => (context.value.spec = value) };
}

export const unlessEmpty = <T extends object>(value: T): T | undefined => (Object.keys(value).length ? value : undefined);

/** A line that names a repeat among `names()` and stops the form from saving, since two of one name would be stored as one. */
export function repeatGuard(names: () => string[], context: Context) {
  const line = html("p", { class: "error", role: "alert" });
  const check = () => {
    const repeat = names().find((name, n, all) => all.indexOf(name) < n);
    line.textContent = repeat === undefined ? "" : repeat ? `There are two called ${repeat}.` : "Give each row a name.";
    return repeat === undefined;
  };
  context.beforeSave.push(async () => !line.isConnected || check() || (line.scrollIntoView({ block: "center" }), false));
  return { line, check };
}
