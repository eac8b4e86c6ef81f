// Ordinary JavaScript with no labels. It is monitored along with whichever program imports it.

const BANDS = [
  { from: 12_000, to: 50_000, rate: 0.2 },
  { from: 50_000, to: Infinity, rate: 0.4 },
];

function yearlyTax(income) {
  let tax = 0;
  for (const { from, to, rate } of BANDS) {
    if (income > from) tax += (Math.min(income, to) - from) * rate;
  }
  return tax;
}

const monthly = (amount) => Math.round(amount / 12);

export function payslip({ id, salary, pensionRate }) {
  const gross = monthly(salary);
  const pension = monthly(salary * pensionRate);
  const tax = monthly(yearlyTax(salary * (1 - pensionRate)));
  return { id, gross, tax, net: gross - pension - tax };
}
