/** The server's errors, each beside the nearest field that is on the page. */

import { html } from "../dom";

export function clearErrors(form: HTMLElement): void {
  form.querySelectorAll("[data-error]").forEach((note) => note.remove());
  form.querySelectorAll("[aria-invalid]").forEach((control) => control.removeAttribute("aria-invalid"));
}

export function showErrors(form: HTMLElement, errors: Record<string, string[]>, fallback: HTMLElement): void {
  const places = [...form.querySelectorAll<HTMLElement>("[data-path]")].filter((place) => !place.closest("[data-elsewhere]"));
  for (const [path, messages] of Object.entries(errors)) {
    const around = places.filter((place) => `${path}.`.startsWith(`${place.dataset.path}.`));
    const place = around.sort((a, b) => b.dataset.path!.length - a.dataset.path!.length)[0];
    const rest = path.slice(place ? place.dataset.path!.length + 1 : 0);
    const note = html("p", { class: "error", role: "alert" }, (rest && !/^\d+$/.test(rest) ? `${rest}: ` : "") + messages.join(" "));
    if (place instanceof HTMLTableRowElement) {
      place.after(html("tr", { "data-error": true }, html("td", { colspan: place.cells.length }, note)));
    } else {
      note.dataset.error = "";
      (place ?? fallback).append(note);
    }
    place?.querySelector(":scope > input, :scope > select")?.setAttribute("aria-invalid", "true");
    for (let details = note.closest("details"); details; details = details.parentElement!.closest("details")) details.open = true;
  }
  form.querySelector("[data-error]")?.scrollIntoView({ block: "center" });
}
