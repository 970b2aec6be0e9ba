/** A menu closes on Escape, and on a click outside it. */

export default function (menu: HTMLDetailsElement): void {
  addEventListener("click", (event) => menu.contains(event.target as Node) || (menu.open = false));
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary")!.focus();
  });
}
