class Door {
  opened = 0;
  constructor() {
    this.open = this.open.bind(this);
  }
  open(): void {
    this.opened++;
  }
}

export function main(): void {
  const door = new Door();
  [1, 2].forEach(door.open);
  console.log(door.opened);
}
