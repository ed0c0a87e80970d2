"""What the layers above are told of, inside the transaction that changes the plan."""

from django.dispatch import Signal

person_renamed = Signal()  # with the `plan`, and the person's `old` and `new` codes
