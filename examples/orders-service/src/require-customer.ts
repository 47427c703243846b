import type { NextFunction, Request, Response } from "express";

export function requireCustomer(_request: Request, response: Response, next: NextFunction) {
  if (!response.locals.customer) return response.status(401).json({ code: 401, error: "Sign in first" });
  return next();
}
