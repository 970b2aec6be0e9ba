/** One age, or the two ends of a uniform range. */

import { type Widget, field } from "../../form/fields";

const age: Widget = ({ title, description }, slot, context) => {
  const ages = {
    ...slot,
    get: () => slot.get()?.uniform ?? slot.get(),
    set: (typed?: unknown[]) => slot.set(typed && typed.length > 1 ? { uniform: typed } : typed?.[0]),
  };
  return field({ type: "array", items: { type: "number" }, title, description, "x-form": { unit: "time" } }, ages, context);
};

export default age;
