% Annotations that have no effect.
%
%     grammarlang check grammars/mistakes/bad-annotation.mg
%
% The first names a category that is not there. The second was needed once, and is not any more.
% Try: mend the first and remove the second.

% @start sentense
sentence ---> np, [sleep].

% @ignore left-recursion
np ---> [cats].
