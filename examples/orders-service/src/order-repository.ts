import pg from "pg";

const pool = new pg.Pool();

export async function recentOrders() {
  return (await pool.query("select * from orders order by id desc limit 50")).rows;
}

export async function findOrder(id: string) {
  return (await pool.query("select * from orders where id = $1", [id])).rows[0];
}

export async function insertOrder(postcode: string, cents: number) {
  return (await pool.query("insert into orders (postcode, cents) values ($1, $2) returning *", [postcode, cents]))
    .rows[0];
}
