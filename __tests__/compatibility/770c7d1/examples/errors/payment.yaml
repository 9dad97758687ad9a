- name: card expired
  code: 201
  meaning: The last month of the card has passed.
- name: over limit
  code: 202
  meaning: The amount is more than the card allows in one day.
