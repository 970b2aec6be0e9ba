/** A browser forgets the chosen file when a form comes back with errors, so send it without leaving the page. */

import { html } from "./dom";

export function keepFile(form: HTMLFormElement): void {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const submit = form.querySelector("button")!;
    submit.disabled = true;
    const response = await fetch(location.href, { method: "POST", body: new FormData(form) }).catch(() => undefined);
    submit.disabled = false;
    if (response?.redirected) return location.assign(response.url);
    const page = new DOMParser().parseFromString((await response?.text()) ?? "", "text/html");
    const again = page.querySelector<HTMLFormElement>("[data-keep-file]");
    if (!again) return submit.before(html("p", { class: "error", role: "alert" }, "The upload did not go through. Try again."));
    again.querySelector("[type=file]")!.replaceWith(form.querySelector("[type=file]")!);
    form.replaceWith(again);
    keepFile(again);
  });
}
