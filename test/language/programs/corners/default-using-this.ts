class Gun {
  power = 3;
  fire(damage: i32 = this.power): i32 { return damage; }
}
function shoot(gun: Gun, damage?: i32): i32 { return gun.fire(damage); }

export function main(): void {
  console.log(shoot(new Gun()));
}
