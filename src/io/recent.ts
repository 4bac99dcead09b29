/** Keeps the values that were last asked for. */
export class Recent<Value> {
  private readonly values = new Map<number, Value>();

  constructor(
    private readonly size: number,
    private readonly make: (key: number) => Value,
  ) {}

  get(key: number): Value {
    const { values } = this;
    const value = values.get(key) ?? this.make(key);
    values.delete(key);
    values.set(key, value);
    for (const oldest of values.keys()) if (values.size > this.size) values.delete(oldest);
    return value;
  }
}
