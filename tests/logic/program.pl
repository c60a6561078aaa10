n(1).
n(2).
n(3).
first(X) :- n(X), !.
first(none).
either(X) :- ( n(X), X > 1, ! ; X = none ).
either(late).
in_condition(X) :- ( n(X), ! -> true ; X = none ).
in_condition(late).
in_branch(X) :- ( true -> n(X), ! ; true ).
in_branch(late).
in_soft_branch(X) :- ( n(X) *-> ! ; true ).
in_soft_branch(late).
run(G, X) :- n(X), G.
run_or(G, X) :- ( G ; X = else ).
qualified(X) :- user:(n(X), !).
qualified(late).
age(ann, 7).
age(bob, 5).
age(cy, 7).
likes(ann, _, tea).
likes(bob, X, X).
likes(cy, _, milk).
add(X, Y, Z) :- Z is X + Y.
small(X) :- X < 3.
by_size(O, A, B) :- atom_length(A, N), atom_length(B, M), compare(O, N, M).
fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.
