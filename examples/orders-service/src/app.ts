import express from "express";
import { orders } from "./routes.js";

export const app = express();
app.use(express.json());
app.use("/v1/orders", orders);
