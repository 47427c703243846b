import { Router } from "express";
import { createOrder, listOrders, showOrder } from "./handlers.js";

export const orders = Router();
orders.get("/getAll", listOrders);
orders.get("/:id", showOrder);
orders.post("/", createOrder);
