% What can begin what. This is information and no mistake, so it has to be asked for.
%
%     grammarlang check grammars/mistakes/link.mg --select link
%
% A det can begin an np, and so a sentence. Since it can be empty, a noun can too.
% Try: remove the empty rule, and see which links go.

sentence ---> np, [sleep].
np ---> det, noun.
det ---> [the].
det ---> [].
noun ---> [cats].
