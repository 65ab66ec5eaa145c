"""All that runs in a manager of dd: CUDD, or the pure-Python one in its place. Nothing else imports dd."""
