/** The model being edited, what is selected in it, and the history for undo. */

import type { Model } from "../diagram/logic";

const SECTIONS = ["elements", "functions", "gates", "top"] as const;
/** These name the model's blocks, so an edit may change them. They have fields of their own, outside the editor. */
const OUTER = ["common_cause", "modes", "maintenance", "assemblies", "plans"];
const KEPT: string[] = [...SECTIONS, ...OUTER];
const MOST_UNDONE = 100;

export interface Picked { name: string; parent?: string }
/** The part of the editor that made a change, which then need not be redrawn. */
export type Origin = "inspector" | "grid" | undefined;

export class Session {
  selection: Picked[] = [];
  private past: string[] = [];
  private future: string[] = [];
  private now: string;
  private typingIn?: Element | null;

  constructor(readonly model: Model, private readonly redraw: (origin: Origin) => void, private readonly reload: (section: string) => void) {
    this.now = this.snapshot();
  }

  private snapshot(): string {
    return JSON.stringify(KEPT.map((key) => (this.model as any)[key]));
  }

  get canUndo() { return this.past.length > 0; }
  get canRedo() { return this.future.length > 0; }

  /** Record a change. Typing in one field is a single step to undo. */
  changed(origin?: Origin): void {
    const [now, field] = [this.snapshot(), origin && document.activeElement];
    if (now !== this.now) {
      if (!field || field !== this.typingIn) this.past = [...this.past.slice(-MOST_UNDONE), this.now];
      this.reloadChanged(this.now, now);
      [this.now, this.future, this.typingIn] = [now, [], field];
    }
    this.redraw(origin);
  }

  select(...picked: Picked[]): void {
    this.selection = picked;
    this.changed();
  }

  /** What was typed outside the editor is a step of its own, so that undoing an earlier one never drops it unseen. */
  private catchUp(): void {
    const now = this.snapshot();
    if (now !== this.now) [this.past, this.now, this.future, this.typingIn] = [[...this.past, this.now], now, [], null];
  }

  undo(): void { this.catchUp(), this.travel(this.past, this.future); }
  redo(): void { this.catchUp(), this.travel(this.future, this.past); }

  private travel(from: string[], to: string[]): void {
    if (!from.length) return;
    const left = this.snapshot();
    to.push(left);
    this.now = from.pop()!;
    const [model, before, after] = [this.model as any, JSON.parse(left), JSON.parse(this.now)];
    KEPT.forEach((key, n) => {
      // A section that is the same keeps its objects, which its fields still hold.
      if (after[n] === null) delete model[key];
      else if (JSON.stringify(before[n]) !== JSON.stringify(after[n])) model[key] = after[n];
    });
    [this.selection, this.typingIn] = [[], null];
    this.reloadChanged(left, this.now);
    this.redraw(undefined);
  }

  private reloadChanged(...snapshots: [string, string]): void {
    const [before, after] = snapshots.map((own) => JSON.parse(own).slice(SECTIONS.length));
    OUTER.forEach((key, n) => JSON.stringify(before[n]) !== JSON.stringify(after[n]) && this.reload(key));
  }
}
