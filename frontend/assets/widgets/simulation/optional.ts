/** A set of fields that is left out of the study while all are empty. */

import { type Widget, fields, section } from "../../form/fields";

const optional: Widget = (schema, slot, context) => {
  const own = { ...slot, set: (value?: object) => slot.set(Object.keys(value ?? {}).length ? value : undefined) };
  return section(schema, slot, fields(schema, own, context));
};

export default optional;
