/** Swagger UI leaves its request editor with no name, and its code with no way to scroll by keyboard. */

export default function (holder: HTMLElement): void {
  const mend = () => {
    holder.querySelectorAll("textarea:not([aria-label])").forEach((area) => area.setAttribute("aria-label", "Request body"));
    holder.querySelectorAll("pre.microlight:not([tabindex])").forEach((code) => code.setAttribute("tabindex", "0"));
  };
  new MutationObserver(mend).observe(holder, { childList: true, subtree: true });
}
