import type { Table } from "./table.js";

/** Libraries turn `fleetId` into `fleet_id` unasked, and SQL ignores case. */
export function plain(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

export function namesOfTable({ name, storedName }: Table): string[] {
  return storedName === undefined ? [name] : [name, storedName];
}

export function isCalled(table: Table, name: string): boolean {
  return namesOfTable(table).some((each) => each.toLowerCase() === name.toLowerCase());
}

/** The columns in both spellings, with those that only a relation declares. */
export function namesOfColumns({ columns, storedColumns, foreignKeys }: Table): string[] {
  return [...columns, ...(storedColumns?.values() ?? []), ...(foreignKeys?.values() ?? [])];
}

export function hasColumn(table: Table | undefined, column: string): boolean {
  return table !== undefined && namesOfColumns(table).some((each) => plain(each) === plain(column));
}

/** What the code calls a column that may be given by its stored name. */
export function codeNameOf(table: Table | undefined, column: string): string {
  const isIt = (name: string): boolean => plain(name) === plain(column);
  return (
    table?.columns.find(isIt) ?? [...(table?.storedColumns ?? [])].find(([, stored]) => isIt(stored))?.[0] ?? column
  );
}

export function isSameColumn(table: Table | undefined, one: string, other: string): boolean {
  return plain(codeNameOf(table, one)) === plain(codeNameOf(table, other));
}
