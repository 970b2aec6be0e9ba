/** Changes to a model's structure. */

import { type Form, type Group, type Model, Outline, allNames, elementOf, groupNames, groupOf } from "../diagram/logic";
import type { Config } from "../form/schema";
import { swapMentions } from "./mentions";

export function freshName(model: Model, stem: string, numbered = true): string {
  const taken = new Set(allNames(model));
  let name = numbered ? `${stem} 1` : stem;
  for (let n = 2; taken.has(name); n++) name = `${stem} ${n}`;
  return name;
}

export function addElement(model: Model, name = freshName(model, "element"), source: object = {}): string {
  (model.elements ??= {})[name] = source;
  return name;
}

/** Write a group in its section's own words. Only functions have standby and networks, and only gates have xor. */
export function writeGroup(model: Model, name: string, { form, members, need, isGate, definition = {} }: Partial<Group> & { members: string[] }): void {
  const asGate = form === "xor" || (!!isGate && form !== "standby" && form !== "network");
  const working = Math.max(1, Math.min(need || 2, members.length));
  const links = members.map((member, n) => [...(definition.network?.links?.[n] ?? ["in", "out"]).slice(0, 2), member]);
  const logic = {
    series: { [asGate ? "or" : "all"]: members },
    parallel: { [asGate ? "and" : "any"]: members },
    vote: { at_least: asGate ? members.length - working + 1 : working, of: members },
    standby: { standby: { ...definition.standby, units: members } },
    network: { network: { from: "in", to: "out", ...definition.network, links } },
    not: { not: members[0] },
    xor: { xor: members },
  }[form!];
  const { required, description } = definition;
  delete model[asGate ? "functions" : "gates"]?.[name];
  (model[asGate ? "gates" : "functions"] ??= {})[name] = JSON.parse(JSON.stringify({ ...logic, required, description }));
}

export function setMembers(model: Model, name: string, members: string[]): void {
  const group = groupOf(model, name)!;
  // A gate counts failures, so that is the number to keep when its inputs change.
  const need = group.isGate ? members.length - group.definition.at_least + 1 : group.need;
  writeGroup(model, name, { ...group, members, need: Math.max(need, 1) });
}

/** Put a new group of these members in their place under `parent`, or at the top. */
export function group(model: Model, members: string[], parent: string | undefined, form: Form, isGate: boolean): string {
  const stem = form === "network" || form === "standby" ? form : isGate ? "gate" : "group";
  const name = groupNames(model).length ? freshName(model, stem) : freshName(model, isGate ? "top event" : "system", false);
  writeGroup(model, name, { form, members, isGate, need: isGate ? members.length - 1 : 2 });
  if (parent === undefined) {
    if (model.top === undefined || members.includes(model.top)) model.top = name;
    return name;
  }
  const around = groupOf(model, parent)!;
  const first = around.members.findIndex((member) => members.includes(member));
  const kept = around.members.flatMap((member, n) => (n === first ? [name] : members.includes(member) && around.form !== "network" ? [] : [member]));
  setMembers(model, parent, kept);
  return name;
}

/** Add `added` in series or in parallel with `name`, in an existing group where one already has that form. */
export function addBeside(model: Model, name: string, parent: string | undefined, added: string, form: Form, isGate: boolean): string {
  for (const host of [name, parent]) {
    const found = host === undefined ? undefined : groupOf(model, host);
    if (!found || (found.form !== form && !(found.members.length < 2 && ["series", "parallel"].includes(found.form)))) continue;
    const members = found.members.toSpliced(host === name ? found.members.length : found.members.indexOf(name) + 1, 0, added);
    writeGroup(model, host!, { ...found, form, members });
    return host!;
  }
  const made = group(model, [name], parent, form, isGate);
  setMembers(model, made, [name, added]);
  return made;
}

function takeOut(model: Model, parent: string, name: string): void {
  const { members, definition, form } = groupOf(model, parent)!;
  if (form === "network") definition.network.links = definition.network.links.filter((link: unknown[]) => String(link[2]) !== name);
  else setMembers(model, parent, members.filter((member) => member !== name));
}

/** Take a name out of one group, or out of all. What nothing uses any more is deleted. */
export function remove(model: Model, name: string, parent?: string): void {
  const users = (own: string) => groupNames(model).filter((other) => groupOf(model, other)!.members.includes(own));
  for (const user of parent === undefined ? users(name) : [parent]) takeOut(model, user, name);
  const pending = [name];
  for (const own of pending) {
    const isTemplate = Object.values(model.elements ?? {}).some((element) => element?.like === own);
    if (users(own).length || (own !== name && own === model.top) || (isTemplate && (own !== name || parent !== undefined))) continue;
    pending.push(...(groupOf(model, own)?.members ?? []));
    for (const section of [model.elements, model.functions, model.gates]) delete section?.[own];
    for (const cause of Object.values(model.common_cause ?? {})) cause.members = cause.members?.filter((member) => member !== own);
    swapMentions(model, (other) => (other === own ? undefined : other), Object.hasOwn((model as any).assemblies ?? {}, own));
  }
  if (!allNames(model).includes(model.top!)) model.top = new Outline(model).roots[0];
}

export function rename(model: Model, old: string, name: string): void {
  const swap = (own: string) => (String(own) === old ? name : own);
  for (const user of groupNames(model)) {
    const { members } = groupOf(model, user)!;
    if (members.includes(old)) setMembers(model, user, members.map(swap));
  }
  for (const key of ["elements", "functions", "gates"] as const) {
    if (model[key]) model[key] = Object.fromEntries(Object.entries(model[key]).map(([own, value]) => [swap(own), value]));
  }
  for (const element of Object.values(model.elements ?? {})) if (element?.like !== undefined) element.like = swap(element.like);
  for (const cause of Object.values(model.common_cause ?? {})) cause.members = cause.members?.map(swap);
  swapMentions(model, swap);
  if (model.top !== undefined) model.top = swap(model.top);
}

/** A series model of an item of equipment, or of all of it. A part with a life study takes its figure from that. */
export function fromEquipment(model: Model, { equipment = [], studies = [] }: Config, root: string | null, isGate: boolean): void {
  const partsOf = (id: string | null) => equipment.filter((part) => part.parent === id && part.effect !== "none");
  const add = (part: (typeof equipment)[number]): string => {
    const [parts, study] = [partsOf(part.id), studies.findLast((own) => own.equipment === part.id)];
    if (elementOf(model, part.name) && existing.has(part.name)) return part.name;
    if (!parts.length || part.effect === "unchanging") {
      const source = part.effect === "unchanging" ? { reliability: 1 } : study ? { fit: { study: study.id } } : {};
      return addElement(model, freshName(model, part.name, false), source);
    }
    const members = parts.map(add);
    const name = freshName(model, part.name, false);
    writeGroup(model, name, { form: "series", members, isGate });
    return name;
  };
  const existing = new Set(allNames(model));
  const made = (root ? equipment.filter((part) => part.id === root) : partsOf(null)).map(add);
  if (made.length === 1 && groupOf(model, made[0])) model.top ??= made[0];
  else if (made.length) group(model, made, undefined, "series", isGate);
}
