type Handler<T> = (payload: T) => void;
class Emitter<T> {
  private handlers = new Map<string, Handler<T>[]>();
  on(event: string, handler: Handler<T>) {
    const list = this.handlers.get(event) ?? [];
    list.push(handler);
    this.handlers.set(event, list);
    return () => this.off(event, handler);
  }
  off(event: string, handler: Handler<T>) {
    const list = this.handlers.get(event);
    if (list) this.handlers.set(event, list.filter(h => h !== handler));
  }
  emit(event: string, payload: T) {
    this.handlers.get(event)?.forEach(h => h(payload));
  }
}
const bus = new Emitter<{ id: i32; note?: string }>();
function demo() {
  let received = 0;
  const stop = bus.on("hit", ({ id }) => { received += id; });
  const stopSelf = bus.on("hit", e => { console.log(e.note ?? "-"); stopSelf(); });
  bus.emit("hit", { id: 2, note: "ouch" });
  bus.emit("hit", { id: 3 });
  stop();
  bus.emit("hit", { id: 4 });
  bus.emit("miss", { id: 5 });
  return received;
}
console.log(demo());
