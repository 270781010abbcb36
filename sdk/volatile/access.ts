// Access rights. They exist only as type arguments; each has a member of its own so that tsc tells them apart.

/** An access that cannot corrupt the program: offered by `read`, `write` and the methods built on them. */
@final
@unmanaged
export class Safe {
  protected safe(): void {}
}

/** An access that can corrupt memory or stop the console: offered only by methods whose names start with `unsafe`. */
@final
@unmanaged
export class Unsafe {
  protected unsafe(): void {}
}

/** An access that the hardware does not support: attempting it is a build error. */
@final
@unmanaged
export class NoAccess {
  protected none(): void {}
}
