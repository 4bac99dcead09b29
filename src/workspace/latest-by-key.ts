import { Pace } from '../io/pace';
import { Latest } from './latest';

/** `Latest` for each of many keys, such as files. A key is kept only while its request runs. */
export class LatestByKey<Key> {
  private readonly lifetime = new Pace();
  private readonly running = new Map<Key, Latest>();

  get isIdle(): boolean {
    return this.running.size === 0;
  }

  isRunning(key: Key): boolean {
    return this.running.has(key);
  }

  /** Runs a request, as `Latest.run` does. It cancels only the earlier one with the same key. */
  async run<T>(key: Key, work: (pace: Pace) => PromiseLike<T>): Promise<T> {
    this.cancel(key);
    const latest = new Latest(this.lifetime);
    this.running.set(key, latest);
    try {
      return await latest.run(work);
    } finally {
      if (this.running.get(key) === latest) this.running.delete(key);
    }
  }

  cancel(key: Key): void {
    this.running.get(key)?.cancel();
    this.running.delete(key);
  }

  cancelAll(): void {
    for (const key of [...this.running.keys()]) this.cancel(key);
  }

  /** Cancels the current requests, and all later ones. */
  dispose(): void {
    this.lifetime.cancel();
    this.cancelAll();
  }
}
