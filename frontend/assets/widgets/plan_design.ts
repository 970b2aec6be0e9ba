/** The choice of a test plan's design. Only the fields that the design uses are shown, and only they are saved. */

import { type Widget, choice } from "../form/fields";
import { type Schema, hints } from "../form/schema";
import { optionsOf } from "../form/values";

const designsOf = (schema: Schema) => (hints(schema) as { designs?: string[] }).designs;

const planDesign: Widget = (schema, slot, context) => {
  const study = context.schema.properties!.spec;
  const fields = Object.entries(study.properties!).filter(([, own]) => designsOf(own));
  // What was typed for another design comes back with it.
  const aside: Record<string, unknown> = {};

  function show() {
    const spec = context.value.spec;
    for (const [key, own] of fields) {
      const used = designsOf(own)!.includes(slot.get() ?? schema.default);
      const [from, to] = used ? [aside, spec] : [spec, aside];
      if (key in from) to[key] = from[key];
      delete from[key];
      chooser.parentElement?.querySelector(`:scope > [data-path="spec.${key}"]`)?.toggleAttribute("hidden", !used);
    }
  }

  const chooser = choice(schema, { ...slot, set: (design) => (slot.set(design), show()) }, context, optionsOf(schema)!);
  // Its neighbours can be reached only once it is on the page.
  queueMicrotask(show);
  return chooser;
};

export default planDesign;
