/** Works something out once for each table or schema node, the first time it is asked for. */
export function perNode<Node extends object, Result>(compute: (node: Node) => Result): (node: Node) => Result {
  const results = new WeakMap<Node, Result>();
  return (node) => {
    const known = results.get(node);
    if (known !== undefined || results.has(node)) return known as Result;
    const result = compute(node);
    results.set(node, result);
    return result;
  };
}
