// Error and its standard subclasses. As in Node, an error's name, message and cause are not among its keys. One of
// its getters that has no setter stands for a property of the prototype, so assigning to it does make a key.

export class Error {
  private __message: string;
  protected __name = "Error";
  private __cause: unknown;
  private __stack: string | undefined = undefined;

  constructor(message: unknown = "", options?: { cause?: unknown }) {
    this.__message = `${message}`;
    this.__cause = options?.cause;
  }

  /** A panic lists the calls that led to it, and an error does not. */
  static captureStackTrace(): void {}

  get message(): string {
    return this.__message;
  }

  set message(message: string) {
    this.__message = message;
  }

  get name(): string {
    return this.__name;
  }

  get cause(): unknown {
    return this.__cause;
  }

  get stack(): string {
    return this.__stack ?? this.toString();
  }

  set stack(stack: string) {
    this.__stack = stack;
  }

  toString(): string {
    return this.message ? `${this.name}: ${this.message}` : this.name;
  }
}

export class EvalError extends Error {
  protected __name = "EvalError";
}

export class RangeError extends Error {
  protected __name = "RangeError";
}

export class ReferenceError extends Error {
  protected __name = "ReferenceError";
}

export class SyntaxError extends Error {
  protected __name = "SyntaxError";
}

export class TypeError extends Error {
  protected __name = "TypeError";
}

export class URIError extends Error {
  protected __name = "URIError";
}

export class AggregateError<T> extends Error {
  protected __name = "AggregateError";

  constructor(
    private readonly __errors: T[],
    message?: string,
  ) {
    super(message);
  }

  get errors(): T[] {
    return this.__errors;
  }
}
