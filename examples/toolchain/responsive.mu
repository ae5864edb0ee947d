// Whatever has happened, a new message can still be accepted.
[true*]<true* . accept>true
