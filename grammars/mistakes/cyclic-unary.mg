% A category that can consist of just itself.
%
%     grammarlang check grammars/mistakes/cyclic-unary.mg
%
% "cats" is a noun, so it is an np, so it is a noun, and so on: one word has endless trees.
% Try: remove the last rule.

np ---> noun.
noun ---> [cats].
noun ---> np.
