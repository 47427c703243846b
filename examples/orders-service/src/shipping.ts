const RATES = "http://rates.example.com/v2/quotes";

export async function quoteShipping(postcode: string): Promise<number> {
  let response = await fetch(`${RATES}?postcode=${encodeURIComponent(postcode)}`);
  return (await response.json()).cents;
}
