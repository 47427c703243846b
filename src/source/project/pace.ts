/** Looking for changed files unprompted may take one part in this many of a busy run's time. */
const SHARE = 100;

const idleTime = (): number => performance.eventLoopUtilization().idle;

/** Says when to look at the disk again: at each lint in an editor, and seldom in a run over thousands of files. */
export class Pace {
  #last = { end: 0, cost: 0, idle: 0 };

  /** Runs `look` if it is due. One that is `urgent` is left out only right after another. */
  run(look: () => void, urgent: boolean): void {
    const [start, { end, cost, idle }] = [performance.now(), this.#last];
    const hasRested = idleTime() - idle > cost;
    if (!hasRested && start - end < (urgent ? cost / 2 : cost * SHARE)) return;
    look();
    const now = performance.now();
    this.#last = { end: now, cost: now - start, idle: idleTime() };
  }
}
