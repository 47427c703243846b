import type { Request, Response } from "express";
import { findOrder, insertOrder, recentOrders } from "./order-repository.js";
import { quoteShipping } from "./shipping.js";

export async function listOrders(_request: Request, response: Response) {
  response.json(await recentOrders());
}

export async function showOrder(request: Request, response: Response) {
  const order = await findOrder(request.params.id);
  if (!order) return response.json({ code: 404, error: "No such order" });
  return response.json(order);
}

export async function createOrder(request: Request, response: Response) {
  const { postcode, total } = request.body;
  const cents = parseFloat(total) * 100 + (await quoteShipping(postcode));
  response.status(201).json(await insertOrder(postcode, cents));
}
