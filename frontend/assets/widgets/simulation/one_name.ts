/** One name from another section of the study. */

import { type Widget, choice } from "../../form/fields";
import { asOptions, withNames } from "./offered";

const oneName: Widget = (schema, slot, context) =>
  withNames(schema, context, (names) => {
    const made = choice(schema, slot, context, asOptions(names));
    // An optional field with nothing to offer is only clutter.
    made.hidden = !names.length && schema.default === null && slot.get() === undefined;
    return made;
  });

export default oneName;
