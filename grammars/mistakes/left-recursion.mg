% A category that can begin with itself.
%
%     grammarlang check grammars/mistakes/left-recursion.mg
%
% To find an np, a top-down parser looks for a det; to find a det, it looks for an np. No word is
% read on the way round, so it never stops.
% Try: parse "mary s cat" with --strategy top-down, and then with --strategy chart.

np ---> [mary].
np ---> det, [cat].
det ---> [the].
det ---> np, [s].
