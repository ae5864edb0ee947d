// After a delivery there is no other until a new message is accepted.
[true* . deliver . (send | lose | timeout | receive | confirm)* . deliver]false
