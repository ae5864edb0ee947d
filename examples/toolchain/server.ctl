// A server that answers each request, never at once, and can always fall idle.
idle
& AG (request -> !answer & AF answer)
& AG (idle -> !request & !answer & EX request)
& AG EF idle
