/** Whether a file makes one router, uses no other, and exports nothing else. */
export function isLoneRouter(text: string): boolean {
  const [, name] = /^(?:export default|module\.exports =) (\w+);?\s*$/m.exec(text) ?? [];
  const isMade = name !== undefined && new RegExp(`^const ${name} = (?:new |express\\.)?Router[(<]`, "m").test(text);
  const receivers = Array.from(text.matchAll(/(\w+)\s*\.use\(/g), ([, receiver]) => receiver);
  return (
    isMade &&
    text.match(/^\s*export\b|\bexports\b\s*[.=]/gm)?.length === 1 &&
    receivers.every((receiver) => receiver === name)
  );
}
