// What each value may point to, for the whole program: inclusion constraints, solved one fact at a time.
//
// A place is a function, an allocating call, or a group of static objects. Memory is one cell for each place and alias
// class. To stay linear, a set takes only so many places; one that does not fit escapes, as does one that is given to
// assembly or the hardware. `unknown` stands for every escaped place and for all memory that is not an object.
//
// An address is followed through additions, masks, memory and calls. Other arithmetic, or a narrow store, leaves only a
// trace of it. A trace that is added to an object's address is a hash or an index. If one is used as an address in any
// other way, or leaves the program, then the address has been put together again, and its place escapes.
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
  readonly places: Set<Place>;
  readonly listeners: ((place: Place) => void)[];
}

export class PointsTo {
  readonly unknown: Place;
  readonly places: Place[] = [];
  private readonly ofGlobal = new Map<Global, Place>();
  private readonly sets = new Map<Value | IrFunction, PlaceSet>();
  private readonly traces = new Map<Place, [whole: Place, term: Place]>();
  private readonly addresses: PlaceSet[] = [];
  private readonly pending: [PlaceSet, Place, number][] = [];
  private readonly plainConstants: DataObject = { ...newData("constants", new Uint8Array(), 1), constant: true };
  private readonly escaping = newSet();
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
    for (const set of this.rawAddresses) if (set.places.size === 0) this.add(set, this.unknown);
    this.solve();
    if (this.traces.size > 0) this.dropTraces();
  }

  private escapeRebuilt(address: PlaceSet): void {
    const places = [...address.places];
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
    for (const { places } of [...this.sets.values(), ...this.places.map(({ contents }) => contents)])
      for (const place of places) if (place.traceOf) places.delete(place);
  }

  private leaveTrace(from: PlaceSet, into: PlaceSet): void {
    this.listen(from, (place) => place !== this.unknown && this.add(into, this.traceOf(place, false)));
  }

  of(value: Value): ReadonlySet<Place> {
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

  private setOf(value: Value | IrFunction): PlaceSet {
    let set = this.sets.get(value);
    if (set) return set;
    this.sets.set(value, (set = newSet()));
    if (!("op" in value)) return set;
    if (value.op === "address") this.add(set, this.placeOf(value.target));
    const isBusAddress = value.op === "constant" && value.value >= 0x2000000 && value.value < 0x10000000;
    if (isBusAddress || (value.op === "address" && value.target.kind === "external")) this.add(set, this.unknown);
    return set;
  }

  private constrain(fn: IrFunction, user: User): void {
    const { args } = user;
    switch (user.op) {
      case "add":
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
        return args.forEach((arg) => this.flow(this.setOf(arg), this.setOf(fn)));
      case "load":
      case "store": {
        const address = this.setOf(args[0]);
        (user.alias < AliasClass.Header ? this.rawAddresses : this.addresses).push(address);
        if (user.alias === AliasClass.Header) return;
        const word = user.width === 4 ? this.setOf(user.op === "load" ? user : args[1]) : newSet();
        if (user.op === "load") this.listen(address, (place) => this.read(place, user.alias, word));
        else this.listen(address, (place) => this.flow(word, this.cell(place, user.alias)));
        if (user.width === 4) return;
        if (user.op === "load") this.leaveTrace(word, this.setOf(user));
        else this.leaveTrace(this.setOf(args[1]), word);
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
      return this.listen(this.setOf(args[0]), (place) => this.flow(moved, this.cell(place, AliasClass.Any)));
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
      this.flow(this.setOf(callee), this.setOf(call));
    } else {
      for (const arg of call.args) this.flow(this.setOf(arg), this.escaping);
      this.add(this.setOf(call), this.unknown);
    }
  }

  private callFromOutside(fn: IrFunction): void {
    for (const parameter of fn.parameters) this.add(this.setOf(parameter), this.unknown);
    this.flow(this.setOf(fn), this.escaping);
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
    }
    return cell;
  }

  private read(place: Place, alias: number, into: PlaceSet): void {
    if (place === this.unknown) return this.add(into, place);
    if (alias < AliasClass.Header) return this.flow(place.contents, into);
    this.flow(this.cell(place, alias), into);
    this.flow(this.cell(place, AliasClass.Any), into);
  }

  private pass(sources: readonly Value[], target: Value): void {
    for (const source of sources) this.flow(this.setOf(source), this.setOf(target));
  }

  private blur(sources: readonly Value[], target: Value): void {
    for (const source of sources) if (source.op !== "constant") this.leaveTrace(this.setOf(source), this.setOf(target));
  }

  private flow(from: PlaceSet, to: PlaceSet): void {
    this.listen(from, (place) => this.add(to, place));
  }

  private listen(set: PlaceSet, listener: (place: Place) => void): void {
    set.listeners.push(listener);
    for (const place of Array.from(set.places)) listener(place);
  }

  private add(set: PlaceSet, place: Place): void {
    if (set.places.has(place)) return;
    if (set.places.size >= LARGEST_SET && set !== this.escaping && place !== this.unknown) {
      this.add(this.escaping, place);
      return this.add(set, this.unknown);
    }
    set.places.add(place);
    this.pending.push([set, place, set.listeners.length]);
  }

  private solve(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      const [set, place, waiting] = next;
      for (let index = 0; index < waiting; index++) set.listeners[index](place);
    }
  }
}

/** Whether an indirect call has the words that a function takes, and wants no more than it returns. */
export function accepts(fn: IrFunction, call: Call): boolean {
  return fn.parameters.length < call.args.length && fn.results >= call.results;
}

function newPlace(fields: Partial<Place>): Place {
  return { data: [], escaped: false, lent: false, contents: newSet(), cells: new Map(), ...fields };
}

function newSet(): PlaceSet {
  return { places: new Set(), listeners: [] };
}
