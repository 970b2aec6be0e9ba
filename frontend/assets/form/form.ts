/** A form that edits one JSON document and posts it without leaving the page, so that a refusal loses nothing. */

import { button, dataIn, html } from "../dom";
import { clearErrors, showErrors } from "./errors";
import { fields, widgets } from "./fields";
import { type Config, type Context, titleOf } from "./schema";
import { specialFields } from "./widgets";

Object.assign(widgets, specialFields);

export function startForm(form: HTMLFormElement): void {
  const outcome = form.querySelector<HTMLElement>("[data-outcome]")!;
  const context: Context = { ...dataIn<Config>(form), post, beforeSave: [], revealers: new Map() };
  let busy = false;
  let pressed = "";

  function complain(...content: (string | HTMLElement)[]) {
    outcome.replaceChildren(html("div", { class: "notice error row", role: "alert" }, ...content));
    outcome.scrollIntoView({ block: "center" });
  }

  async function post(url: string, body: object) {
    const token = form.querySelector<HTMLInputElement>("[name=csrfmiddlewaretoken]")!.value;
    const request = { method: "POST", headers: { "X-CSRFToken": token }, body: JSON.stringify(body) };
    const answer = await fetch(url, request).then((response) => response.json()).catch(() => undefined);
    clearErrors(form);
    outcome.replaceChildren();
    if (!answer) {
      complain("The server did not accept this. What you typed is still here: check that it is running and that you are signed in.");
    } else if (answer.conflict) {
      const theirs = html("a", { href: location.href, target: "_blank" }, "See theirs in a new tab");
      complain(answer.conflict, theirs, button("Save mine over it", () => ((context.version = null), save())));
    } else if (answer.errors) {
      context.revealers.forEach((reveal) => reveal(Object.keys(answer.errors)[0]));
      showErrors(form, answer.errors, outcome);
    } else {
      return answer;
    }
  }

  async function save() {
    if (busy) return;
    busy = true;
    let ready = true;
    for (const step of context.beforeSave) ready &&= await step();
    const answer = ready && (await post(form.action, { value: context.value, version: context.version, button: pressed }));
    busy = !!answer?.next;
    if (answer?.next) location.assign(answer.next);
    // The server renders this from its own templates, which escape users' text.
    else if (answer?.html) outcome.innerHTML = answer.html;
  }

  const root = { path: "", get: () => context.value, set: (value: object) => (context.value = value) };
  const saved = JSON.stringify(context.value);
  form.querySelector("[data-fields]")!.append(fields(context.schema, root, context));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    pressed = (event.submitter as HTMLButtonElement | null)?.value ?? "";
    save();
  });
  form.addEventListener("input", () => {
    for (const label of form.querySelectorAll<HTMLElement>("[data-timed]")) {
      label.textContent = titleOf({ title: label.dataset.timed, "x-form": { unit: "time" } }, context);
    }
  });
  addEventListener("beforeunload", (event) => {
    if (!busy && !("transient" in form.dataset) && JSON.stringify(context.value) !== saved) event.preventDefault();
  });
}
