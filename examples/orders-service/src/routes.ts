import { Router } from "express";
import { createOrder, listOrders, showOrder } from "./handlers.js";
import { requireCustomer } from "./require-customer.js";

export const orders = Router();
orders.get("/getAll", requireCustomer, listOrders);
orders.get("/:id", showOrder);
orders.post("/", requireCustomer, createOrder);
