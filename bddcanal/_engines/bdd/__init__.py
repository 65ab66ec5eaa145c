"""All that runs in a manager of decision diagrams. Nothing else imports dd or OxiDD.

`manager` declares what an engine must do, `backend` chooses one, and a job works through a `workspace`.
"""
