function evaluate(source: string): number {
  let position = 0;
  const peek = () => source.charAt(position);
  const accept = (symbol: string) => peek() === symbol && ++position > 0;
  return sum();

  function sum(): number {
    let value = product();
    for (;;) {
      if (accept("+")) value += product();
      else if (accept("-")) value -= product();
      else return value;
    }
  }
  function product(): number {
    let value = atom();
    while (peek() === "*" || peek() === "/") value = source[position++] === "*" ? value * atom() : value / atom();
    return value;
  }
  function atom(): number {
    if (accept("-")) return -atom();
    if (accept("(")) {
      const value = sum();
      if (!accept(")")) throw new Error(`expected ) at ${position}`);
      return value;
    }
    const start = position;
    while (position < source.length && "0123456789.".includes(peek())) position++;
    return parseFloat(source.slice(start, position));
  }
}
["1+2*3", "(1+2)*-3", "7/2-0.25", "1/3"].forEach(formula => console.log(formula, "=", evaluate(formula)));
