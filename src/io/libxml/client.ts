/** libxml2 in a worker. It is synchronous and never gives its memory back, so it is ended when not needed. */
export interface Libxml {
  dispose(): void;
}
