// Instructions that mGBA runs, but whose effect the ARMv4T architecture leaves unpredictable or undefined.

const PC = 15;

function bit(opcode: number, index: number): boolean {
  return ((opcode >>> index) & 1) === 1;
}

function registerAt(opcode: number, index: number): number {
  return (opcode >>> index) & 15;
}

/** What is wrong with an ARM instruction, if anything. */
export function armProblem(opcode: number): string | undefined {
  if (opcode >>> 28 === 15) return "the condition code NV";
  if ((opcode & 0x0f0000f0) === 0x00000090) return multiplyProblem(opcode);
  if ((opcode & 0x0fb00ff0) === 0x01000090) return swapProblem(opcode);
  if ((opcode & 0x0e000090) === 0x00000090) return halfwordTransferProblem(opcode);
  if ((opcode & 0x0f900000) === 0x01000000) return statusOrExchangeProblem(opcode);
  switch ((opcode >>> 25) & 7) {
    case 0:
      return bit(opcode, 4) && [0, 8, 12, 16].some((index) => registerAt(opcode, index) === PC)
        ? "pc in an instruction that shifts by a register"
        : undefined;
    case 2:
      return transferProblem(opcode, false, bit(opcode, 22));
    case 3:
      return bit(opcode, 4) ? undefined : transferProblem(opcode, true, bit(opcode, 22));
    case 4:
      return blockTransferProblem(opcode);
    default:
      return undefined;
  }
}

function multiplyProblem(opcode: number): string | undefined {
  const [high, low, multiplier, first] = [16, 12, 8, 0].map((index) => registerAt(opcode, index));
  const isLong = bit(opcode, 23);
  if (!isLong && bit(opcode, 22)) return "an instruction of a later ARM";
  if ([high, low, multiplier, first].includes(PC)) return "pc in a multiplication";
  if (high === first || (isLong && low === first)) return "a multiplication into its first operand's register";
  return isLong && high === low ? "a long multiplication with one register for both halves" : undefined;
}

function swapProblem(opcode: number): string | undefined {
  const [base, target, source] = [16, 12, 0].map((index) => registerAt(opcode, index));
  if ([base, target, source].includes(PC)) return "pc in a swap";
  return base === target || base === source ? "a swap of its own address register" : undefined;
}

function halfwordTransferProblem(opcode: number): string | undefined {
  if ((opcode & 0x60) === 0 || (!bit(opcode, 20) && bit(opcode, 6))) return "an instruction of a later ARM";
  if (!bit(opcode, 24) && bit(opcode, 21)) return "a post-indexed halfword transfer with the write-back bit set";
  return transferProblem(opcode, !bit(opcode, 22), true);
}

function transferProblem(opcode: number, hasIndexRegister: boolean, isNarrow: boolean): string | undefined {
  const [base, value, index] = [16, 12, 0].map((at) => registerAt(opcode, at));
  if (isNarrow && value === PC) return "a byte or halfword transfer of pc";
  if (hasIndexRegister && index === PC) return "pc as an index";
  if (bit(opcode, 24) && !bit(opcode, 21)) return undefined;
  if (base === PC) return "write-back to pc";
  if (base === value) return "write-back to the register that is transferred";
  return hasIndexRegister && index === base ? "write-back to the index register" : undefined;
}

function statusOrExchangeProblem(opcode: number): string | undefined {
  if ((opcode & 0x0ffffff0) === 0x012fff10) return undefined;
  if ((opcode & 0x0fbf0fff) === 0x010f0000) return registerAt(opcode, 12) === PC ? "mrs into pc" : undefined;
  return (opcode & 0x0fb0fff0) === 0x0120f000 ? undefined : "an instruction of a later ARM";
}

function blockTransferProblem(opcode: number): string | undefined {
  const base = registerAt(opcode, 16);
  const [loads, writesBack] = [bit(opcode, 20), bit(opcode, 21)];
  if (base === PC) return "pc as the base of a block transfer";
  if (writesBack && bit(opcode, 22) && !(loads && bit(opcode, PC))) return "write-back with the User bank's registers";
  if (writesBack && loads && bit(opcode, base)) return "write-back to a register that is loaded";
  return listProblem(opcode & 0xffff, writesBack && !loads ? base : undefined);
}

function listProblem(list: number, storedBase?: number): string | undefined {
  if (list === 0) return "an empty register list";
  return storedBase !== undefined && bit(list, storedBase) && (list & ((1 << storedBase) - 1)) !== 0
    ? "write-back to a register that is stored after another"
    : undefined;
}

/** What is wrong with the Thumb instruction at `address`, if anything. */
export function thumbProblem(opcode: number, address: number): string | undefined {
  if ((opcode & 0xffc0) === 0x4340 && (opcode & 7) === ((opcode >> 3) & 7)) return "a multiplication of one register";
  if ((opcode & 0xff00) === 0x4700) {
    if (opcode & 0x87) return "an instruction of a later ARM";
    return registerAt(opcode, 3) === PC && address % 4 !== 0 ? "bx pc at an address that is not a word's" : undefined;
  }
  if ((opcode & 0xfcc0) === 0x4400) return "the high-register form of add, cmp or mov on two low registers";
  if ((opcode & 0xf600) === 0xb400) return listProblem(opcode & 0x1ff);
  if ((opcode & 0xf000) === 0xc000) return listProblem(opcode & 0xff, bit(opcode, 11) ? undefined : (opcode >> 8) & 7);
  const isLater = (opcode & 0xf800) === 0xe800 || ((opcode & 0xf000) === 0xb000 && (opcode & 0x0f00) !== 0);
  return isLater ? "an instruction of a later ARM" : undefined;
}

/** The condition code that always holds. */
export const ALWAYS = 14;

/** The condition under which an ARM instruction does not go on to the next, if there is one. */
export function armExitCondition(opcode: number): number | undefined {
  const kind = (opcode >>> 25) & 7;
  const writesPc = kind <= 3 && registerAt(opcode, 12) === PC && (opcode & 0x0db00000) !== 0x01200000;
  const exchanges = (opcode & 0x0ffffff0) === 0x012fff10;
  const popsPc = kind === 4 && bit(opcode, 20) && bit(opcode, PC);
  const traps = kind >= 6 || (kind === 3 && bit(opcode, 4));
  return writesPc || exchanges || popsPc || traps || kind === 5 ? opcode >>> 28 : undefined;
}

/** Likewise for Thumb. A BIOS call counts, since some never return. */
export function thumbExitCondition(opcode: number): number | undefined {
  if ((opcode & 0xf000) === 0xd000) return Math.min(registerAt(opcode, 8), ALWAYS);
  const branches = (opcode & 0xf800) === 0xe000 || (opcode & 0xf800) === 0xf800;
  const writesPc = (opcode & 0xfd87) === 0x4487 || (opcode & 0xff00) === 0x4700 || (opcode & 0xff00) === 0xbd00;
  return branches || writesPc ? ALWAYS : undefined;
}
