/** The model being edited, what is selected in it, and the history for undo. */

import type { Model } from "../diagram/logic";

const SECTIONS = ["elements", "functions", "gates", "top"] as const;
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

  constructor(readonly model: Model, private readonly redraw: (origin: Origin) => void, private readonly reload: () => void) {
    this.now = this.snapshot();
  }

  private snapshot(): string {
    return JSON.stringify([...SECTIONS.map((key) => this.model[key]), this.model.common_cause]);
  }

  get canUndo() { return this.past.length > 0; }
  get canRedo() { return this.future.length > 0; }

  /** Record a change. Typing in one field is a single step to undo. */
  changed(origin?: Origin): void {
    const [now, field] = [this.snapshot(), origin && document.activeElement];
    if (now !== this.now) {
      if (!field || field !== this.typingIn) this.past = [...this.past.slice(-MOST_UNDONE), this.now];
      this.causesChanged(this.now, now);
      [this.now, this.future, this.typingIn] = [now, [], field];
    }
    this.redraw(origin);
  }

  select(...picked: Picked[]): void {
    this.selection = picked;
    this.changed();
  }

  undo(): void { this.travel(this.past, this.future); }
  redo(): void { this.travel(this.future, this.past); }

  private travel(from: string[], to: string[]): void {
    if (!from.length) return;
    const left = this.snapshot();
    to.push(left);
    this.now = from.pop()!;
    const values = JSON.parse(this.now);
    [...SECTIONS, "common_cause" as const].forEach((key, n) => (values[n] === null ? delete this.model[key] : (this.model[key] = values[n])));
    [this.selection, this.typingIn] = [[], null];
    this.causesChanged(left, this.now);
    this.redraw(undefined);
  }

  /** The common-cause groups have a grid of their own, outside the editor. */
  private causesChanged(before: string, after: string): void {
    const causes = (snapshot: string) => JSON.stringify(JSON.parse(snapshot).at(-1));
    if (causes(before) !== causes(after)) this.reload();
  }
}
