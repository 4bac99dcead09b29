/** Tells listeners of an event, in the order in which they were added. */
export class Emitter<T = void> {
  private readonly listeners = new Set<(value: T) => void>();

  /** Adds a listener. Disposing of the result removes it. */
  readonly event = (listener: (value: T) => void): { dispose(): void } => {
    this.listeners.add(listener);
    return { dispose: () => void this.listeners.delete(listener) };
  };

  /** A listener's exception is logged, and the other listeners still hear of the event. */
  fire(value: T): void {
    for (const listener of [...this.listeners]) {
      try {
        listener(value);
      } catch (error) {
        console.error(error);
      }
    }
  }

  dispose(): void {
    this.listeners.clear();
  }
}
