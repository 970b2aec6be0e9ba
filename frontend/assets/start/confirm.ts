/** Asks before a form does something that is hard to take back. */

export default function (form: HTMLFormElement): void {
  form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
}
