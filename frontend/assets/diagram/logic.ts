/** A system's functions and gates, read as one kind of group, and unfolded into a tree for drawing. */

export interface Model {
  elements?: Record<string, any>;
  functions?: Record<string, any>;
  gates?: Record<string, any>;
  common_cause?: Record<string, { members?: string[] }>;
  top?: string;
}

export type Form = "series" | "parallel" | "vote" | "standby" | "network" | "not" | "xor";
/** For a vote, `need` counts the members that must work. */
export interface Group { form: Form; members: string[]; need: number; definition: any; isGate: boolean }

const own = (section: Record<string, any> | undefined, name: string) => (section && Object.hasOwn(section, name) ? (section[name] ?? {}) : undefined);

export const elementOf = (model: Model, name: string) => own(model.elements, name);
export const groupNames = (model: Model) => [...Object.keys(model.functions ?? {}), ...Object.keys(model.gates ?? {})];
export const allNames = (model: Model) => [...groupNames(model), ...Object.keys(model.elements ?? {})];

export function groupOf(model: Model, name: string): Group | undefined {
  const isGate = !own(model.functions, name);
  const definition = own(isGate ? model.gates : model.functions, name);
  if (!definition) return undefined;
  const forms: [Form, unknown][] = [
    ["series", definition.all ?? definition.or],
    ["parallel", definition.any ?? definition.and],
    ["vote", definition.of],
    ["standby", definition.standby?.units],
    ["network", definition.network && (definition.network.links ?? []).map((link: string[]) => link[2])],
    ["not", definition.not],
    ["xor", definition.xor],
  ];
  const [form, listed] = forms.find(([, members]) => members != null) ?? ["series", []];
  const members = [listed].flat().map((member) => String(member ?? ""));
  const need = isGate ? members.length - definition.at_least + 1 : definition.at_least;
  return { form, members, need, definition, isGate };
}

export interface Branch {
  name: string;
  parent?: string;
  group?: Group;
  /** A group that several others use is drawn in full once, and elsewhere as a `repeat`. */
  state: "element" | "open" | "folded" | "repeat";
  shared: boolean;
  children: Branch[];
}

export class Outline {
  readonly roots: string[] = [];
  /** The user under which each name is drawn in full: the one nearest to a root. In breadth-first order. */
  readonly home = new Map<string, string | undefined>();
  private readonly uses = new Map<string, number>();

  constructor(readonly model: Model) {
    const groups = groupNames(model);
    for (const member of groups.flatMap((name) => groupOf(model, name)!.members)) this.uses.set(member, (this.uses.get(member) ?? 0) + 1);
    const top = model.top !== undefined && allNames(model).includes(String(model.top)) ? [String(model.top)] : [];
    for (const root of [...top, ...groups.filter((name) => !this.uses.has(name)), ...groups]) {
      if (this.home.has(root)) continue;
      this.roots.push(root);
      this.home.set(root, undefined);
      const queue = [root];
      for (const name of queue) {
        for (const member of groupOf(model, name)?.members ?? []) {
          if (!this.home.has(member)) queue.push(member), this.home.set(member, name);
        }
      }
    }
  }

  ancestors(name: string): string[] {
    const found = [];
    for (let at = this.home.get(name); at !== undefined; at = this.home.get(at)) found.push(at);
    return found;
  }

  /** The groups that must start folded for about `most` boxes to show. */
  crowded(most: number): Set<string> {
    const folded = new Set<string>();
    let shown = 0;
    for (const [name, parent] of this.home) {
      const size = groupOf(this.model, name)?.members.length ?? 0;
      if (size && parent !== undefined && (folded.has(parent) || shown + size > most)) folded.add(name);
      else shown += size;
    }
    return folded;
  }

  branch(name: string, folded: Set<string>, parent?: string, again = false): Branch {
    const group = groupOf(this.model, name);
    const state = !group ? "element" : again || this.home.get(name) !== parent ? "repeat" : folded.has(name) ? "folded" : "open";
    const members = state === "open" ? group!.members : [];
    const children = members.map((member, n) => this.branch(member, folded, name, members.indexOf(member) < n));
    return { name, parent, group, state, children, shared: (this.uses.get(name) ?? 0) > 1 };
  }
}
