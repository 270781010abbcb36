type State = "idle" | "walking" | "jumping";
const transitions: Record<State, Partial<Record<string, State>>> = {
  idle: { move: "walking", jump: "jumping" },
  walking: { stop: "idle", jump: "jumping" },
  jumping: { land: "idle" },
};
const player = {
  state: "idle" as State,
  history: [] as State[],
  send(event: string) {
    const next = transitions[this.state][event];
    if (next === undefined) return false;
    this.enter(next);
    return true;
  },
  enter(state: State) {
    this.history.push(this.state);
    this.state = state;
  },
};
for (const event of ["move", "land", "jump", "land"]) console.log(event, player.send(event), player.state);
console.log(player.history);
