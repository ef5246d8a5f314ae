import { onTestFinished, vi } from 'vitest';

const realNow = Date.now;

/** Jumps this process's clock to `instant`, from where it runs on. It is put back when the test ends. */
export function setClock(instant: number) {
  const offset = instant - realNow();
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + offset);
  onTestFinished(() => clock.mockRestore());
}
