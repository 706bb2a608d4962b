// Implements `--io auto`, by the same rule as native/pipeline/io_policy.cc. It times direct and
// buffered writes on the job itself, uses the faster way, and now and then gives the other a short
// trial. All times are in seconds from the start.

const FADE = 0.97;
const WRITES_TO_JUDGE = 8;
/** The share of a long job's time that trials may waste. */
const TRIAL_FRACTION = 0.01;
/** The least seconds between trials. A job with less time left starts none. */
const SHORTEST_GAP = 0.02;
/** One trial may waste this share of the time left, within the two bounds below. */
const TRIAL_BUDGET = 0.02;
const CHEAPEST_TRIAL = 0.01;
const COSTLIEST_TRIAL = 0.1;
/** If direct writes need this many seconds for what the cache could hold, the device is slow. */
const LONG_REST = 2;
/** The last trial is out of date once the faster way has fallen to this share of its rate then. */
const SLOWDOWN = 1 / 3;
/** Direct I/O wins a near tie, because it saves processor time and other programs' cached pages. */
const DIRECT_BONUS = 1.1;

/** The recent bytes and seconds of one way of writing. Older writes count less and less. */
class Pace {
  bytes = 0;
  seconds = 0;
  writes = 0;

  constructor(readonly isDirect: boolean) {}

  get rate(): number {
    return this.bytes / Math.max(this.seconds, 1e-9);
  }

  get bonus(): number {
    return this.isDirect ? DIRECT_BONUS : 1;
  }

  get score(): number {
    return this.rate * this.bonus;
  }

  add(bytes: number, seconds: number): void {
    this.bytes = this.bytes * FADE + bytes;
    this.seconds = this.seconds * FADE + seconds;
    this.writes++;
  }
}

export class IoPolicy {
  private faster: Pace;
  private other: Pace;
  private isInTrial = false;
  private lastWriteEnd = 0;
  private nextTrial = 0;
  private rateAtLastTrial = 0;
  /** The seconds that the trial has lost against the faster way. */
  private trialCost = 0;

  /** `cacheRoom` is how many of the last bytes could stay in the cache when the job returns. */
  constructor(
    startsDirect: boolean,
    private bytesLeft: number,
    private readonly cacheRoom: number,
  ) {
    this.faster = new Pace(startsDirect);
    this.other = new Pace(!startsDirect);
  }

  get wantsDirect(): boolean {
    return this.faster.isDirect !== this.isInTrial;
  }

  /** Whether the next write should run alone. The first of a trial does, as it may be very slow. */
  get wantsSoloWrite(): boolean {
    return this.isInTrial && this.other.writes === 0;
  }

  /** Call this as each write ends. */
  record(isDirect: boolean, bytes: number, now: number): void {
    const { faster, other } = this;
    const seconds = now - this.lastWriteEnd;
    (isDirect === faster.isDirect ? faster : other).add(bytes, seconds);
    this.lastWriteEnd = now;
    const restFitted = this.bytesLeft <= this.cacheRoom;
    this.bytesLeft -= Math.min(bytes, this.bytesLeft);
    // From here on the cache would never have to wait for the device, so it gets another trial.
    const beginsToFit = !restFitted && this.bytesLeft <= this.cacheRoom;
    if (beginsToFit && faster.isDirect && this.secondsLeft > LONG_REST) this.nextTrial = now;
    // This write may have been running already when the choice changed.
    if (isDirect !== this.wantsDirect) return;

    if (this.isInTrial) {
      this.trialCost += seconds - (bytes * other.bonus) / faster.score;
      this.judgeTrial(now);
      return;
    }
    const hasSlowed = faster.rate < this.rateAtLastTrial * SLOWDOWN;
    const isTrialDue = now >= this.nextTrial || hasSlowed || other.score > faster.score;
    const isPaceKnown = faster.writes >= WRITES_TO_JUDGE || faster.seconds >= SHORTEST_GAP;
    if (isTrialDue && isPaceKnown && this.secondsLeft > SHORTEST_GAP) {
      this.isInTrial = true;
      this.trialCost = 0;
      this.other = new Pace(other.isDirect);
    }
  }

  private get secondsLeft(): number {
    return this.bytesLeft / this.faster.rate;
  }

  /** Ends a trial once it has won, or has used up its budget. */
  private judgeTrial(now: number): void {
    const { faster, other } = this;
    const hasWon = other.writes >= WRITES_TO_JUDGE && other.score > faster.score;
    const share = this.secondsLeft * TRIAL_BUDGET;
    const budget = Math.min(Math.max(share, CHEAPEST_TRIAL), COSTLIEST_TRIAL);
    if (!hasWon && this.trialCost < budget) return;
    this.nextTrial = now + Math.max(SHORTEST_GAP, hasWon ? 0 : this.trialCost / TRIAL_FRACTION);
    this.isInTrial = false;
    if (hasWon) [this.faster, this.other] = [other, faster];
    this.rateAtLastTrial = this.faster.rate;
  }
}
