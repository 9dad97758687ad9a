// The server holds one text for each file. So requests that need the same views run at once, and one that needs
// other views waits until those are answered. The editor's later messages wait behind it, to keep their order.
import { type Views, USUAL } from '../server.js';

export class Turns {
  private mode = USUAL;
  private running = 0;
  private readonly requests: { mode: Views; start(): void }[] = [];
  private readonly messages: (() => void)[] = [];
  private isAdvancing = false;
  private isPaused = false;

  /** Handles a message of the editor, once no request is waiting. */
  take(handle: () => void): void {
    this.messages.push(handle);
    this.advance();
  }

  /** Keeps the editor's later messages waiting until the work has ended. */
  pauseFor(work: Promise<unknown>): void {
    this.isPaused = true;
    const resume = (): void => {
      this.isPaused = false;
      this.advance();
    };
    work.then(resume, resume);
  }

  /** Starts a request in its turn. `finish` must follow. */
  start(mode: Views, start: () => void): void {
    this.requests.push({ mode, start });
    this.advance();
  }

  finish(): void {
    this.running--;
    this.advance();
  }

  private advance(): void {
    if (this.isAdvancing) return;
    this.isAdvancing = true;
    try {
      while (this.step());
    } finally {
      this.isAdvancing = false;
    }
  }

  private step(): boolean {
    const [next] = this.requests;
    if (!next) {
      const handle = this.isPaused ? undefined : this.messages.shift();
      handle?.();
      return handle !== undefined;
    }
    if (this.running > 0 && !isSame(next.mode, this.mode)) return false;
    this.requests.shift();
    this.mode = next.mode;
    this.running++;
    next.start();
    return true;
  }
}

function isSame(one: Views, other: Views): boolean {
  return one.size === other.size && [...one].every(([file, view]) => other.get(file) === view);
}
