/** Follows runs under way, and reloads the page when they have all ended. */

async function follow(notice: HTMLElement): Promise<void> {
  for (let wait = 15; ; wait = Math.min(wait * 1.2, 500)) {
    const stage = notice.querySelector("[data-stage]")!;
    try {
      const response = await fetch(notice.dataset.poll!);
      if (response.status === 404) return;
      const run = await response.json();
      if (!run.active) return notice.remove();
      stage.textContent = run.stage;
      notice.querySelector("progress")!.value = run.progress;
    } catch {
      stage.textContent = "The server is not answering. The run will go on when it is back.";
    }
    await new Promise((resume) => setTimeout(resume, wait));
  }
}

export async function followRuns(notices: HTMLElement[]): Promise<void> {
  if (!notices.length) return;
  await Promise.all(notices.map(follow));
  location.reload();
}
