% Some a's, then as many b's, then as many c's: a language that no
% context-free grammar has.
%
%     grammarlang parse grammars/anbncn.mg --chars aabbcc
%
% A - G pushes G on the gap stack, to be taken at any time later. The stack
% must be empty at the end, so it can keep count. The categories owed_b and
% owed_c have no rules: the only way to get one is from the top of the stack.

% @start s

% @accept(1) a b c
% @accept(1) a a b b c c
% @accept(1) a a a b b b c c c
% @reject a a b b c
% @reject a a b c c
% @reject a b b c c
% @reject a a b c b c

s ---> a_run, b_run, c_run.

% Each a leaves one b owing.
a_run ---> [a] - owed_b.
a_run ---> [a] - owed_b, a_run.

% Each b pays for one a, and leaves one c owing. That debt is pushed on the
% way back out, after all the b's: pushed at once, it would bury the b's that
% are still owed.
b_run ---> owed_b, [b], [] - owed_c.
b_run ---> owed_b, [b], b_run, [] - owed_c.

% Each c pays for one b.
c_run ---> owed_c, [c].
c_run ---> owed_c, [c], c_run.

% Try: these rules for s keep count too. Why do they accept "a a b c b c"?
%
%     s ---> a_run, rest.
%     rest ---> owed_b, [b] - owed_c, rest.
%     rest ---> owed_c, [c], rest.
%     rest ---> [].
