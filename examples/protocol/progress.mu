// An accepted message is delivered, unless the channel loses for ever.
[true* . accept] nu X. mu Y. <true>true & [lose]X & [accept | send | timeout | receive | confirm]Y
