services:
  orders:
    build: ..
    ports: ["3000:3000"]
  database:
    image: postgres:latest
