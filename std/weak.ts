// JavaScript never promises to collect an object, and these take it at its word.

export class WeakRef<T> {
  constructor(private readonly __target: T) {}

  deref(): T {
    return this.__target;
  }
}

export class FinalizationRegistry {
  register(): void {}

  unregister(): boolean {
    return false;
  }
}
