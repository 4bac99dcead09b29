/** Tells listeners of an event, in the order in which they were added. */
export class Emitter<T = void> {
  private readonly listeners = new Set<(value: T) => void>();

  /** Adds a listener. Disposing of the result removes it. */
  readonly event = (listener: (value: T) => void): { dispose(): void } => {
    this.listeners.add(listener);
    return { dispose: () => void this.listeners.delete(listener) };
  };

  fire(value: T): void {
    for (const listener of [...this.listeners]) listener(value);
  }

  dispose(): void {
    this.listeners.clear();
  }
}
