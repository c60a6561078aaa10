% The same rule twice.
%
%     grammarlang check grammars/mistakes/duplicate-rule.mg
%
% Each copy gives a parse, so "cats chase cats" has four that all look alike.
% Try: parse it, then add --fix to the command above, and parse it again.

sentence ---> noun, [chase], noun.
noun ---> [cats].
noun ---> [dogs].
noun ---> [cats].
