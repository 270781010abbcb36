// What each value may point to, for the whole program: inclusion constraints, solved one fact at a time.
//
// A place is a function, an allocating call, or a group of static objects. Memory is one cell for each place and alias
// class. To stay linear, a set takes only so many places; one that does not fit escapes, as does one that is given to
// assembly or the hardware. `unknown` stands for every escaped place and for all memory that is not an object.
//
// An address is followed through additions, masks, memory and calls. Other arithmetic, or a narrow store, leaves only a
// trace of it. A trace that is added to an object's address is a hash or an index. If one is used as an address in any
// other way, or leaves the program, then the address has been put together again, and its place escapes. Either way
// a trace has no memory of its own.
import { AliasClass, Runtime } from "../abi.ts";
import { newData } from "../ir/build.ts";
import { classIdOf } from "../ir/data.ts";
import { asHelper } from "../ir/helpers.ts";
import { forEachUser, isCallOf, type User } from "../ir/inspect.ts";
import type { Call, DataObject, External, Global, IrFunction, Module, Value } from "../ir/ir.ts";
import { isBlockMove } from "./memory-access.ts";

const LARGEST_SET = 48;

export interface Place {
  readonly data: DataObject[];
  readonly code?: IrFunction | External;
  /** The function that holds the allocating call. */
  readonly allocatedIn?: IrFunction;
  /** Set on a trace, of which none is left once the analysis is done. */
  readonly traceOf?: Place;
  /** Of a trace: it has been added to something that is not a constant. */
  readonly isTerm?: boolean;
  escaped: boolean;
  /** Given to the hardware or assembly through `__readOnly`. */
  lent: boolean;
  /** All that its memory may point to. */
  readonly contents: PlaceSet;
  readonly cells: Map<number, PlaceSet>;
}

export interface PlaceSet {
  places: Place[];
  /** How many of the places have been passed on. */
  passed: number;
  /** The sets that hold all that this one does. */
  supersets: PlaceSet[];
  listeners: ((place: Place) => void)[] | undefined;
  /** What a word loaded from these places may point to, by alias class. */
  loaded: Map<number, PlaceSet> | undefined;
}

export class PointsTo {
  readonly unknown: Place;
  readonly places: Place[] = [];
  private readonly ofGlobal = new Map<Global, Place>();
  private readonly sets = new Map<Value, PlaceSet>();
  private readonly results = new Map<IrFunction, PlaceSet>();
  private readonly traces = new Map<Place, [whole: Place, term: Place]>();
  private readonly addresses: PlaceSet[] = [];
  private readonly pending: PlaceSet[] = [];
  private readonly plainConstants: DataObject = { ...newData("constants", new Uint8Array(), 1), constant: true };
  private readonly escaping = newSet();
  private readonly escapees = new Set<Place>();
  private readonly rawAddresses: PlaceSet[] = [];

  constructor(module: Module) {
    this.unknown = this.addPlace({});
    this.listen(this.escaping, (place) => this.escape(place));
    this.add(this.escaping, this.unknown);
    this.groupData(module);
    for (const fn of module.functions) {
      if (fn.exported && fn.name !== Runtime.allocate) this.callFromOutside(fn);
      forEachUser(fn, (user) => this.constrain(fn, user));
    }
    this.solve();
    for (const set of this.traces.size > 0 ? this.addresses.concat(this.rawAddresses) : []) this.escapeRebuilt(set);
    for (const set of this.rawAddresses) if (set.places.length === 0) this.add(set, this.unknown);
    this.solve();
    if (this.traces.size > 0) this.dropTraces();
  }

  private escapeRebuilt(address: PlaceSet): void {
    const { places } = address;
    const hasObject = places.some((place) => !place.traceOf && place !== this.unknown);
    for (const trace of places.filter(({ traceOf, isTerm }) => traceOf && !(isTerm && hasObject))) {
      this.add(this.escaping, trace);
      this.add(address, this.unknown);
    }
  }

  private traceOf(place: Place, isTerm: boolean): Place {
    const traceOf = place.traceOf ?? place;
    const pair = this.traces.get(traceOf) ?? [newPlace({ traceOf }), newPlace({ traceOf, isTerm: true })];
    this.traces.set(traceOf, pair);
    return pair[Number(isTerm)];
  }

  private dropTraces(): void {
    for (const set of [...this.sets.values(), ...this.places.map(({ contents }) => contents)])
      if (set.places.some(isTrace)) set.places = set.places.filter((place) => !isTrace(place));
  }

  private leaveTrace(from: PlaceSet, into: PlaceSet): void {
    this.listen(from, (place) => place !== this.unknown && this.add(into, this.traceOf(place, false)));
  }

  of(value: Value): readonly Place[] {
    return this.setOf(value).places;
  }

  /** The functions whose addresses have escaped. */
  get escapedCode(): (IrFunction | External)[] {
    return this.places.flatMap(({ code, escaped }) => (code && escaped ? [code] : []));
  }

  private addPlace(fields: Partial<Place>): Place {
    const place = newPlace(fields);
    this.places.push(place);
    return place;
  }

  /**
   * An object that code names is a place of its own. The others share one with their siblings of the same class, so
   * that a table of a thousand objects is two places. Constants that hold no address are of no interest.
   */
  private groupData(module: Module): void {
    const found: DataObject[] = [];
    const assign = (data: DataObject, place: Place): void => {
      place.data.push(data);
      this.ofGlobal.set(data, place);
      found.push(data);
    };
    const isNew = (target: Global): target is DataObject =>
      target.kind === "data" &&
      !this.ofGlobal.has(target) &&
      (!target.constant || target.pointers.size > 0 || !!target.region);
    for (const fn of module.functions) {
      forEachUser(fn, (user) => {
        for (const arg of user.args)
          if (arg.op === "address" && isNew(arg.target)) assign(arg.target, this.addPlace({}));
      });
    }
    const kin = new Map<Place, Map<string, Place>>();
    for (const holder of found) {
      const home = this.placeOf(holder);
      for (const { target, alias } of holder.pointers.values()) {
        if (isNew(target)) {
          const family = kin.get(home) ?? new Map<string, Place>();
          const key = `${classIdOf(target)} ${alias} ${target.constant && target.pointers.size === 1 ? target.name : ""}`;
          const place = family.get(key) ?? this.addPlace({});
          kin.set(home, family.set(key, place)).set(place, family);
          assign(target, place);
        }
        this.add(this.cell(home, alias ?? AliasClass.Any), this.placeOf(target));
      }
    }
  }

  /** One place stands for all the constants that hold no address. */
  private placeOf(global: Global): Place {
    const key = global.kind === "data" && !this.ofGlobal.has(global) ? this.plainConstants : global;
    let place = this.ofGlobal.get(key);
    if (!place) this.ofGlobal.set(key, (place = this.addPlace(key.kind === "data" ? { data: [key] } : { code: key })));
    return place;
  }

  /** A value shares its set with those that are a constant away from it. */
  private setOf(value: Value): PlaceSet {
    while (isSmallStep(value)) value = value.args[0];
    let set = this.sets.get(value);
    if (set) return set;
    this.sets.set(value, (set = newSet()));
    if (value.op === "address") this.add(set, this.placeOf(value.target));
    if (isBusAddress(value) || (value.op === "address" && value.target.kind === "external"))
      this.add(set, this.unknown);
    return set;
  }

  private resultOf(fn: IrFunction): PlaceSet {
    let set = this.results.get(fn);
    if (!set) this.results.set(fn, (set = newSet()));
    return set;
  }

  private loadedFrom(address: PlaceSet, alias: number): PlaceSet {
    const known = (address.loaded ??= new Map()).get(alias);
    if (known) return known;
    const word = newSet();
    address.loaded.set(alias, word);
    this.listen(address, (place) => this.read(place, alias, word));
    return word;
  }

  private constrain(fn: IrFunction, user: User): void {
    const { args } = user;
    switch (user.op) {
      case "add":
        if (isSmallStep(user)) return;
        if (args[1].op === "address") return this.pass([args[1]], user);
        if (args[1].op === "constant") return this.pass(args, user);
        for (const arg of args)
          this.listen(this.setOf(arg), (place) =>
            this.add(this.setOf(user), place.traceOf ? this.traceOf(place, true) : place),
          );
        return;
      case "phi":
      case "or":
      case "xor":
        return this.pass(args, user);
      case "and":
        return this.pass(args[1].op === "constant" && args[1].value >>> 0 < 0x1000000 ? [] : args, user);
      case "sub":
      case "second":
        return this.pass([args[0]], user);
      case "shl":
      case "shr":
      case "sar":
      case "ror":
      case "mul":
      case "divs":
      case "divu":
        return this.blur(args, user);
      case "select":
        return this.pass(args.slice(2), user);
      case "return":
        return args.forEach((arg) => this.flow(this.setOf(arg), this.resultOf(fn)));
      case "load":
      case "store": {
        const address = this.setOf(args[0]);
        (user.alias < AliasClass.Header ? this.rawAddresses : this.addresses).push(address);
        if (user.alias === AliasClass.Header) return;
        if (user.op === "load") {
          const word = this.loadedFrom(address, user.alias);
          if (user.width === 4) this.flow(word, this.setOf(user));
          else this.leaveTrace(word, this.setOf(user));
        } else if (!isPlainNumber(args[1])) {
          const word = user.width === 4 ? this.setOf(args[1]) : newSet();
          this.listen(address, (place) => this.write(place, user.alias, word));
          if (user.width < 4) this.leaveTrace(this.setOf(args[1]), word);
        }
        return;
      }
      case "call":
        return this.constrainCall(fn, user);
      case "directive":
        if (user.name === "readOnly")
          this.listen(this.setOf(args[0]), (place) => ((place.traceOf ?? place).lent = true));
        return;
    }
  }

  private constrainCall(fn: IrFunction, call: Call): void {
    const { callee, args } = call;
    if (asHelper(callee)) return this.blur(args, call);
    if (isCallOf(call, Runtime.allocate)) return this.add(this.setOf(call), this.addPlace({ allocatedIn: fn }));
    if (isBlockMove(call)) {
      const copies = isCallOf(call, Runtime.copy);
      const moved = copies ? newSet() : isCallOf(call, Runtime.fill32) ? this.setOf(args[1]) : undefined;
      this.rawAddresses.push(...args.slice(0, copies ? 2 : 1).map((arg) => this.setOf(arg)));
      if (!moved) return;
      if (copies) this.listen(this.setOf(args[1]), (place) => this.read(place, AliasClass.Any, moved));
      return this.listen(this.setOf(args[0]), (place) => this.write(place, AliasClass.Any, moved));
    }
    if (callee.kind !== "indirect") return this.enter(call, callee.kind === "function" ? callee : undefined);
    this.listen(this.setOf(args[args.length - 1]), (place) => {
      if (place.code?.kind === "function") {
        if (accepts(place.code, call)) this.enter(call, place.code);
      } else if (place === this.unknown) {
        this.enter(call, undefined);
      }
    });
  }

  private enter(call: Call, callee: IrFunction | undefined): void {
    if (callee) {
      for (const parameter of callee.parameters)
        this.flow(this.setOf(call.args[parameter.index]), this.setOf(parameter));
      this.flow(this.resultOf(callee), this.setOf(call));
    } else {
      for (const arg of call.args) this.flow(this.setOf(arg), this.escaping);
      this.add(this.setOf(call), this.unknown);
    }
  }

  private callFromOutside(fn: IrFunction): void {
    for (const parameter of fn.parameters) this.add(this.setOf(parameter), this.unknown);
    this.flow(this.resultOf(fn), this.escaping);
  }

  private escape(place: Place): void {
    if (place.traceOf) return this.add(this.escaping, place.traceOf);
    place.escaped = true;
    if (place.code?.kind === "function") this.callFromOutside(place.code);
    if (place.code || place.data[0] === this.plainConstants) return;
    this.flow(place.contents, this.escaping);
    if (!place.data[0]?.constant) this.add(this.cell(place, AliasClass.Any), this.unknown);
  }

  private cell(place: Place, alias: number): PlaceSet {
    const key = alias < AliasClass.Header ? AliasClass.Any : alias;
    let cell = place.cells.get(key);
    if (!cell) {
      place.cells.set(key, (cell = newSet()));
      this.flow(cell, place.contents);
      if (key !== AliasClass.Any) this.flow(this.cell(place, AliasClass.Any), cell);
    }
    return cell;
  }

  private read(place: Place, alias: number, into: PlaceSet): void {
    if (place === this.unknown) return this.add(into, place);
    if (!place.traceOf) this.flow(alias < AliasClass.Header ? place.contents : this.cell(place, alias), into);
  }

  private write(place: Place, alias: number, from: PlaceSet): void {
    if (!place.traceOf) this.flow(from, this.cell(place, alias));
  }

  private pass(sources: readonly Value[], target: Value): void {
    for (const source of sources) if (!isPlainNumber(source)) this.flow(this.setOf(source), this.setOf(target));
  }

  private blur(sources: readonly Value[], target: Value): void {
    for (const source of sources) if (source.op !== "constant") this.leaveTrace(this.setOf(source), this.setOf(target));
  }

  private flow(from: PlaceSet, to: PlaceSet): void {
    if (from === to) return;
    from.supersets = withAdded(from.supersets, to);
    for (let index = 0; index < from.passed; index++) this.add(to, from.places[index]);
  }

  private listen(set: PlaceSet, listener: (place: Place) => void): void {
    set.listeners = withAdded(set.listeners ?? [], listener);
    for (let index = 0; index < set.passed; index++) listener(set.places[index]);
  }

  private add(set: PlaceSet, place: Place): void {
    const { places } = set;
    if (set === this.escaping) {
      if (this.escapees.has(place)) return;
      this.escapees.add(place);
    } else if (places.includes(place)) {
      return;
    } else if (places.length >= LARGEST_SET && place !== this.unknown) {
      this.add(this.escaping, place);
      return this.add(set, this.unknown);
    }
    set.places = withAdded(places, place);
    if (set.places.length === set.passed + 1) this.pending.push(set);
  }

  private solve(): void {
    for (let set = this.pending.pop(); set; set = this.pending.pop()) {
      const { places, supersets, listeners, passed } = set;
      const end = (set.passed = places.length);
      // A listener or superset that is added meanwhile is told of these places at once.
      const [wider, waiting] = [supersets.length, listeners?.length ?? 0];
      for (let at = 0; at < wider; at++)
        for (let index = passed; index < end; index++) this.add(supersets[at], places[index]);
      for (let at = 0; at < waiting; at++) for (let index = passed; index < end; index++) listeners![at](places[index]);
    }
  }
}

/** Most of these lists stay at one item, for which `push` would make room for seventeen. */
function withAdded<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  list.push(item);
  return list;
}

function isTrace(place: Place): boolean {
  return place.traceOf !== undefined;
}

function isBusAddress(value: Value): boolean {
  return value.op === "constant" && value.value >= 0x2000000 && value.value < 0x10000000;
}

function isPlainNumber(value: Value): boolean {
  return value.op === "constant" && !isBusAddress(value);
}

function isSmallStep(value: Value): boolean {
  return value.op === "add" && isPlainNumber(value.args[1]);
}

/** Whether an indirect call has the words that a function takes, and wants no more than it returns. */
export function accepts(fn: IrFunction, call: Call): boolean {
  return fn.parameters.length < call.args.length && fn.results >= call.results;
}

function newPlace({ data = [], code, allocatedIn, traceOf, isTerm }: Partial<Place>): Place {
  const contents = newSet();
  return { data, code, allocatedIn, traceOf, isTerm, escaped: false, lent: false, contents, cells: new Map() };
}

function newSet(): PlaceSet {
  return { places: [], passed: 0, supersets: [], listeners: undefined, loaded: undefined };
}
